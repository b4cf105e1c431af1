"""What the studies share: the heading of their answers, and a bound on their size."""

from typing import Any

from glidecover.advice.result import Advice
from glidecover.errors import InputError
from glidecover.studies.projection import study_notices
from glidecover_service.platform.settings import get_settings, variable
from glidecover_service.platform.version import VERSION
from glidecover_service.requests.case import Case


def heading(case: Case, advice: Advice) -> dict[str, Any]:
    """The fields of `Study`."""
    return {
        "member_id": case.member_id,
        "warnings": study_notices(advice),
        "assumptions": case.echo,
        "model_version": VERSION,
    }


def check_grid(field: str, points: int) -> None:
    """Refuse a study that is past the configured size."""
    limit = get_settings().max_study_points
    if points > limit:
        raise InputError(
            field,
            f"the study has {points:,} points, past the limit of {limit:,} ({variable('max_study_points')})",
        )
