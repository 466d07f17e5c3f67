-- For wrk: sends the cookies that `bench --keep` wrote, one after another.
--   wrk -t1 -c32 -d10s -s cookies.lua http://127.0.0.1:3000/session/verify -- kept/session.cookies
local requests, turn = {}, 0

function init(args)
  for cookies in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format("GET", nil, { Cookie = cookies })
  end
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end
