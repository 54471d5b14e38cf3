"""The exceptions. A message names a keyword as the command line does: --post-shift is post_shift."""


class Error(Exception):
    """The base of every exception here."""


class InputError(Error, ValueError):
    """The input or an option cannot be read, or does not describe a problem."""


class LimitError(Error, ValueError):
    """A stated limit on size was passed."""


class Undecided(Error):
    """Nothing was decided, or a search found nothing. The message says why."""


class Rejected(Error):
    """A certificate does not prove its claim, or is about another system."""


class InternalError(Error):
    """The prover and the checker disagree. This is a bug, and no answer is given."""
