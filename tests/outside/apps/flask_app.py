"""Flask-Login as its documentation sets it up. Arguments: port, folder, password."""

import sys

from flask import Flask, redirect, request
from flask_login import LoginManager, UserMixin, current_user, login_required, login_user, logout_user

port, _, password = sys.argv[1:]
app = Flask(__name__)
app.secret_key = "a key for a test that guards nothing at all"
manager = LoginManager(app)
manager.login_view = "login"
tester = UserMixin()
tester.id, tester.password = "tester", password
manager.user_loader({"tester": tester}.get)


@app.route("/login", methods=["GET", "POST"])
def login():
    if (request.form.get("name"), request.form.get("secret")) == (tester.id, tester.password):
        login_user(tester)
        return redirect("/profile")
    return '<form method="post"><input name="name"><input name="secret" type="password"></form>'


@app.route("/profile")
@login_required
def profile():
    return f'{current_user.id} <a href="/logout">Logout</a>'


@app.route("/logout")
@login_required
def logout():
    logout_user()
    return redirect("/login")


@app.route("/password", methods=["GET", "POST"])
@login_required
def change_password():
    if request.form.get("old") == tester.password:
        tester.password = request.form["new"]
        return redirect("/profile")
    return '<form method="post"><input name="old" type="password"><input name="new" type="password"></form>'


app.run("127.0.0.1", int(port))
