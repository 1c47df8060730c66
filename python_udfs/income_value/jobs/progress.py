"""How a job tells its caller what it is doing."""


class Progress:
    """Hears how a job is going. This one says nothing; the command line's prints."""

    def step(self, title: str) -> None: ...

    def advance(self, done: int, total: int) -> None: ...

    def notice(self, text: str) -> None: ...
