"""What the examples share: the caller's credentials."""

import os


def metadata() -> list[tuple[str, str]]:
    """The bearer token in LIMEN_TOKEN, if there is one."""
    token = os.environ.get("LIMEN_TOKEN")
    return [("authorization", f"Bearer {token}")] if token else []
