"""Failures that end a report with one message and one of the command's exit statuses."""


class ReportError(Exception):
    status: int


class BadInput(ReportError):
    """The input makes no sense."""

    status = 2


class Environment(ReportError):
    """Files or tools failed."""

    status = 3
