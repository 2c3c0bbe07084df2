"""`unblind`: reveal which arm of a plan had sham feedback."""

from typing import Annotated

import typer

from mindlane import console
from mindlane.options import Data, Json
from mindlane.study_options import Yes, confirm


def unblind(
    plan: Annotated[str, typer.Argument(metavar="PLAN", help="The plan's name.")],
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why. It is recorded, and printed in reports.")],
    yes: Yes = False,
    data: Data = None,
    as_json: Json = False,
) -> None:
    """Name the arms of a sham-controlled plan, in exports and reports from now on."""
    from study import sham
    from study.folder import data_folder
    from study.store import Store

    with Store(data_folder(data)) as store:
        blind = sham.find_blind(store, plan)
        if not yes and blind.unblinded_at is None:
            confirm(f"This reveals every subject's arm in {blind.plan_name}, and cannot be undone.", blind.plan_name)
        blind = sham.unblind(store, plan, reason)
        members = [each for each in sham.allocations(store) if each.plan_name == blind.plan_name]
    arms = [{"subject": each.subject, "code": each.code, "arm": each.arm} for each in members]
    when = blind.unblinded_at and blind.unblinded_at.isoformat()
    lines = [f"{blind.plan_name} was unblinded at {when}: {blind.reason}"]
    lines += [f"{each.subject}: {each.code}, {each.arm} feedback" for each in members]
    value = {"plan": blind.plan_name, "unblinded_at": when, "reason": blind.reason, "subjects": arms}
    console.show(value, "\n".join(lines), as_json)


def register(app: typer.Typer) -> None:
    app.command()(unblind)
