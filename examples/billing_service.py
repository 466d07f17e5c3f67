"""The billing service of `services/python/`, without the list: it accepts a token until that expires.

pip install 'pyjwt[crypto]>=2.15'
python3 billing_service.py http://127.0.0.1:3000 8081
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "services" / "python"))

from service import main

if __name__ == "__main__":
    main(polls_the_list=False)
