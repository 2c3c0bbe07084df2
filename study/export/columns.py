"""Every exported column, once: its name, type and meaning. The files and their dictionary are both made from these."""

from typing import NamedTuple

VERSION = 1
PROBABILITY = "p_<class>"


class Column(NamedTuple):
    name: str
    type: str  # text, integer, number, flag (1 or 0) or time (ISO 8601, local, with the offset from UTC)
    meaning: str


_SUBJECT = Column("subject", "text", "The subject's pseudonym.")
_SESSION = Column("session", "integer", "The subject's session, from 1.")
_RUN = Column("run", "integer", "The run's number, unique in the data folder.")
_ARM = Column("arm", "text", "Under a sham control: A or B (X or Y in rehearsals); once unblinded, own or sham.")
_CONDITIONS = (
    Column("level", "text", "The level's name."),
    Column("pace", "text", "classic or fluid. Never pool the two."),
    Column("live", "flag", "1 for a person with a headset. Leave out the rest: keyboard, simulated or recorded."),
    Column("feedback", "text", "own (true feedback), sham, or blinded. Blinded runs have no scores or decisions."),
)

TABLES: dict[str, tuple[Column, ...]] = {
    "subjects": (
        _SUBJECT,
        Column("created_at", "time", "When the ID was first used."),
        Column("age", "integer", "Years."),
        Column("sex", "text", "female, male or other."),
        Column("handedness", "text", "right, left or both."),
        Column("note", "text", "The clinical note."),
        Column("consent_at", "time", "When consent was recorded; empty if it was not."),
        Column("plan", "text", "The last plan that allocated the subject to an arm."),
        _ARM,
        Column("unblinded_at", "time", "When that plan was unblinded."),
    ),
    "sessions": (
        _SUBJECT,
        _SESSION,
        Column("started_at", "time", "When the session began."),
        Column("physical", "text", "Logbook: physical state. Several entries are on separate lines."),
        Column("mental", "text", "Logbook: mental state."),
        Column("mood", "text", "Logbook: mood."),
        Column("incident", "text", "Logbook: incidents, each after the time it was written."),
        Column("note", "text", "Logbook: other notes, likewise."),
        Column("runs", "integer", "Runs begun."),
        Column("plan", "text", "The last plan under which a run was finished in this session."),
        _ARM,
        Column("plan_live", "flag", "1 if that plan's runs were live."),
        Column("plan_pace", "text", "That plan's pace."),
        Column("plan_hit_rate", "number", "Mean over classes in its finished runs with most classes, to 2 decimals."),
        Column("plan_chance_hit_rate", "number", "One over that number of classes."),
    ),
    "runs": (
        _SUBJECT,
        _SESSION,
        _RUN,
        *_CONDITIONS,
        Column("attempt", "integer", "Counts the subject's runs of this level, pace and origin, from 1."),
        Column("started_at", "time", "When the run began."),
        Column("source", "text", "The source as typed, such as scripted:0.7."),
        Column("origin", "text", "live, recorded, simulated, scripted or keyboard."),
        Column("state", "text", "finished (won or lost), stopped, interrupted or running."),
        Column("completed", "flag", "1 if the level was won. Empty under sham feedback."),
        Column("time_s", "number", "Seconds played, without pauses. Empty under sham feedback."),
        Column("decisions", "integer", "Commands from the decoder. Turns that were held back do not count."),
        Column("score", "integer", "Hits; in dodge, cars passed. Empty under sham feedback."),
        Column("hit_rate", "number", "0 to 1: mean_hit_rate in bathroom and hand, else pooled_hit_rate."),
        Column("mean_hit_rate", "number", "The mean of the hit rates of the classes that were asked for."),
        Column("pooled_hit_rate", "number", "Hits over decisions."),
        Column("chance_hit_rate", "number", "One over the number of classes."),
        Column("chance_time_s", "number", "The mean time of a player who guesses."),
        Column("chance_score", "number", "The mean score of a player who guesses, in levels with lives."),
        Column("par_time_s", "number", "The time to aim for."),
        Column("par_score", "integer", "The score to aim for, in levels with lives."),
        Column(
            "p_value", "number", "One-sided binomial test against chance, on commands whose windows do not overlap."
        ),
        Column("verdict", "text", "above_chance, not_above_chance, too_short or unscored."),
        Column("stars", "integer", "0 to 3: beat chance, halfway to par, par."),
        _ARM,
        Column("yoked_to", "text", "Sham only: the donor's run, stand_in (generated) or erased."),
        Column("shown_time_s", "number", "Sham only: the time on screen. Not the person's performance."),
        Column("shown_score", "integer", "Sham only: the score on screen. Not the person's performance."),
        Column("shown_hit_rate", "number", "Sham only: the hit rate on screen. Not the person's performance."),
        Column("scenario", "text", "training, bathroom, highway, dodge or hand."),
        Column("classes", "text", "The player's classes in play, separated by spaces."),
        Column("class_map", "text", "JSON, from the level's classes to the player's."),
        Column("seed", "integer", "The seed of the cues' order and of simulated sources."),
        Column("device", "text", "The headset or stream."),
        Column("model_version", "text", "A digest of the model."),
        Column("plan", "text", "The study plan's name; empty in free play."),
        Column("plan_hash", "text", "A digest of what the plan said."),
        Column("plan_step", "integer", "The run's step in the plan, from 1."),
        Column("software", "text", "Mindlane's version."),
        Column("level_definition", "text", "The level as JSON, which is itself a level file."),
    ),
    "class_scores": (
        _SUBJECT,
        _SESSION,
        _RUN,
        *_CONDITIONS,
        Column("class", "text", "The class that was asked for."),
        Column("hits", "integer", "Commands that were this class."),
        Column("decisions", "integer", "Commands while it was asked for."),
        Column("hit_rate", "number", "hits over decisions."),
        Column("chance_hit_rate", "number", "One over the number of classes."),
    ),
    "decisions": (
        _SUBJECT,
        _SESSION,
        _RUN,
        *_CONDITIONS,
        Column("turn", "integer", "Counts the run's rows, from 1."),
        Column("time_s", "number", "On the run's clock, which stops during a pause."),
        Column("signal_s", "number", "The end of the decoded window in the run's raw EEG."),
        Column("cue", "text", "The class that was asked for; empty in free practice."),
        Column("command", "text", "What the decoder chose; empty if it was held back, or chose nothing at this time."),
        Column("hit", "flag", "1 if command is cue; empty without either."),
        Column("hold", "text", "Why the command was held back: rest, blink, muscle or signal."),
        Column("shown_command", "text", "What the player saw. Differs from command only under sham feedback."),
        Column("shown_hit", "flag", "1 if shown_command is cue."),
        Column(PROBABILITY, "number", "The decoder's probability, one column for each class."),
    ),
    "answers": (
        _SUBJECT,
        _SESSION,
        Column("form", "integer", "One filling-in of a questionnaire, unique in the data folder."),
        Column("questionnaire", "text", "The questionnaire's name."),
        Column("language", "text", "The language in which it was begun."),
        Column("question", "text", "The id of the question or the scale."),
        Column("type", "text", "scale, choice, class or text; score for a scale's mean."),
        Column("wording", "text", "The question as it was asked."),
        Column("answered_at", "time", "When the answer was given."),
        Column("skipped", "flag", "1 if it was skipped, or too few items were answered for a score."),
        Column("rating", "number", "The point on a scale, or a scale's mean."),
        Column("choice", "text", "The chosen option or class."),
        Column("text", "text", "Free text."),
        Column("measured", "text", "The class with the worst or best hit rate (ties separated by spaces), or the arm."),
        Column("matches", "flag", "1 if choice is among measured."),
    ),
}

DICTIONARY_HEADER = ("file", "column", "type", "meaning", "format_version")


def dictionary() -> list[tuple[object, ...]]:
    return [(f"{table}.csv", *column, VERSION) for table, columns in TABLES.items() for column in columns]
