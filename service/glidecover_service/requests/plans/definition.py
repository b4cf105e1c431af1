"""A plan as it is stored, or as the command line's plan file holds it."""

from glidecover_service.files.members.options import MemberFileOptions
from glidecover_service.requests import schemas


# Generated clients name their class for a plan's body after this one, so its name must not change.
class Assumptions(schemas.Assumptions):
    """Everything but the member: what a plan holds.

    Blocks merge field by field: request, then plan, then preset, then default. `goal`, `mortality`, `glide_path`,
    `investment_options` and `lifetime_illustration` are replaced whole.
    """

    member_file: MemberFileOptions | None = None
    """The answers to a member file's questions, so that each is given once. A census's own options override them."""


PlanDefinition = Assumptions
