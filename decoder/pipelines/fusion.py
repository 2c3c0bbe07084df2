"""Several learners that answer as one."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from decoder.fitting import part_of
from decoder.messages import Progress
from decoder.pipelines.base import Examples, Learner, Predictor, State


@dataclass(frozen=True)
class Fusion:
    """The mean of the members' probabilities."""

    members: Mapping[str, Learner]

    def fit(self, examples: Examples, seed: int, progress: Progress) -> State:
        state, count = {}, len(self.members)
        for at, (name, member) in enumerate(self.members.items()):
            learned = member.fit(examples, seed, part_of(progress, at / count, (at + 1) / count))
            state |= {f"{name}.{key}": values for key, values in learned.items()}
        return state

    def load(self, state: State) -> Predictor:
        predictors = [member.load(substate(state, name)) for name, member in self.members.items()]
        return lambda features: np.mean([predict(features) for predict in predictors], axis=0)


def substate(state: State, name: str) -> State:
    return {key.removeprefix(f"{name}."): values for key, values in state.items() if key.startswith(f"{name}.")}
