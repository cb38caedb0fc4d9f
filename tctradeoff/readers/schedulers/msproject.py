"""A Microsoft Project schedule, from its XML."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import reduce

from tctradeoff.errors import Fault, InputError, some
from tctradeoff.project.activities import Activity, Link
from tctradeoff.project.calendar import weekmask
from tctradeoff.project.dates.timetable import IGNORABLE, Terms, Timetable
from tctradeoff.project.dates.work_calendar import MINUTES_IN_A_DAY, ROUND_THE_CLOCK, WorkCalendar
from tctradeoff.readers.draft import ELAPSED_WARNING, Draft, finite, working_days
from tctradeoff.readers.options import ReadOptions
from tctradeoff.readers.schedulers.msp_calendars import MspCalendars
from tctradeoff.readers.schedulers.msp_terms import after_work, gap_minutes, with_constraints, with_progress
from tctradeoff.readers.schedulers.mspdi import Fields, read_records
from tctradeoff.readers.tasks.outline.implied import parents_by_level

_LINK_KINDS = {"0": "FF", "1": "FS", "2": "SF", "3": "SS"}
_ELAPSED_FORMATS = frozenset(str(code + estimated) for code in (4, 6, 8, 10, 12) for estimated in (0, 32))
_PERCENT_FORMATS = frozenset({"19", "20", "51", "52"})
_PROJECT_2013 = 15  # its build numbers begin so; SaveVersion has stayed at 14 since 2010
_DEEPEST_OUTLINE = 100


def declared_encoding(content: bytes) -> str | None:
    """The legacy encoding that an XML declaration names. The Unicode ones show in the bytes themselves."""
    declared = re.match(rb"\s*<\?xml[^>]{0,80}encoding=[\"']([\w-]+)", content)
    return declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None


def read_project(text: str, options: ReadOptions) -> Draft:
    return _Reader(*read_records(text), options.ignore).read()


class _Reader:
    def __init__(self, header: Fields, records: dict[str, list[Fields]], ignore: tuple[str, ...]) -> None:
        self._header, self._ignore, self._start = header, ignore, header.moment("StartDate")
        self._day = header.number("MinutesPerDay", 480)
        minutes_per_week = header.number("MinutesPerWeek", 5 * self._day)
        if not (1 <= self._day <= MINUTES_IN_A_DAY and minutes_per_week > 0):
            raise InputError("MinutesPerDay or MinutesPerWeek is out of range: correct the project's options")
        self._days_per_week = min(minutes_per_week / self._day, 7)
        self._tasks = [
            (task["ID"] or task["UID"] or f"#{place}", task) for place, task in enumerate(records["Task"], 1)
        ]
        self._by_id, self._ids = dict(self._tasks), {task["UID"]: id for id, task in self._tasks}
        self._on_calendars = self._start is not None and "calendars" not in ignore
        self._calendars = MspCalendars(records["Calendar"], self._day / 60)
        self._calendar = WorkCalendar.weekly(weekmask("mon-fri"), self._day / 60)
        if "calendars" not in ignore:
            self._calendar = self._calendars[header["CalendarUID"] or "1"]
        self._resources = {resource["UID"]: resource for resource in records["Resource"]}
        self._assignments = defaultdict(list)
        for assignment in records["Assignment"]:
            self._assignments[assignment["TaskUID"]].append(assignment)
        self._draft = Draft(name=header["Title"], notes=[f"A day is {self._day / 60:g} hours, as the file says."])
        self._gaps: dict[str, float] = {}

    def read(self) -> Draft:
        draft = self._draft
        levels = [int(task.number("OutlineLevel", 1)) for _, task in self._tasks]
        draft.parents = parents_by_level([id for id, _ in self._tasks], levels)
        summaries = set(draft.parents.values())
        for (id, task), level in zip(self._tasks, levels, strict=True):
            if (
                _is_inactive(task)
                or task.yes("ExternalTask")
                or (not level and id not in summaries and task.yes("Summary"))
            ):
                draft.dropped.add(id)
            try:
                if id in summaries or id in draft.dropped:
                    draft.activities.append(Activity(id, 0.0, name=task["Name"]))
                else:
                    self._add_task(id, task)
                for link in task.each("PredecessorLink"):
                    self._add_link(link, id, task)
            except InputError as error:
                draft.faults.append(Fault(f"task {id}: {error}"))
        self._link_across_inactive_tasks()
        # A split task's gaps are waited out before it, so links from its start must not wait for them.
        draft.links = [
            replace(link, lag=link.lag - self._gaps[link.predecessor])
            if link.kind[0] == "S" and link.predecessor in self._gaps
            else link
            for link in draft.links
        ]
        draft.timetable = self._timetable()
        if draft.dropped:
            draft.warnings.append(f"Left out, being inactive or external: {some(sorted(draft.dropped))}.")
        if inserted := [id for id, task in self._tasks if task.yes("IsSubproject") and id not in summaries]:
            draft.warnings.append(f"Read as single tasks, being projects in other files: {some(inserted)}.")
        return draft

    def _add_task(self, id: str, task: Fields) -> None:
        above, form = self._summaries_above(id), task["DurationFormat"]
        terms = Terms(self._calendar_of(task), stored_start=task.moment("Start"), stored_finish=task.moment("Finish"))
        terms = replace(terms, keeps_hours=self._own_calendar(task) is not None)
        whole = remaining = task.minutes("Duration", MINUTES_IN_A_DAY if form in _ELAPSED_FORMATS else self._day)
        if "progress" not in self._ignore:
            terms = with_progress(terms, task)
        if terms.started:
            remaining = task.minutes("RemainingDuration", self._day) or whole * (
                1 - task.number("PercentComplete") / 100
            )
            terms, remaining = replace(terms, planned=self._days(whole, form)), 0.0 if terms.finished else remaining
            if not terms.resumes and not terms.finished and terms.actual_start:
                resumes = after_work(terms.calendar or self._calendar, terms.actual_start, max(whole - remaining, 0))
                terms = replace(terms, resumes=resumes)
        if "constraints" not in self._ignore:
            terms = self._delayed(id, with_constraints(terms, task, above) if self._start else terms, task, remaining)
        cost = (task.number("Cost") or task.number("FixedCost")) / 100  # kept in hundredths
        self._draft.activities.append(
            Activity(id, self._days(remaining, form), name=task["Name"], normal_cost=cost if cost > 0 else None)
        )
        self._draft.terms[id] = terms
        names = [summary["Name"] for summary in above if summary["OutlineLevel"] != "0"]
        self._draft.wbs[id] = "\n".join([task["WBS"] or task["OutlineNumber"], *names])

    def _summaries_above(self, id: str) -> list[Fields]:
        above: list[Fields] = []
        while id in self._draft.parents and len(above) < _DEEPEST_OUTLINE:
            id = self._draft.parents[id]
            above.append(self._by_id[id])
        return above

    def _delayed(self, id: str, terms: Terms, task: Fields, remaining: float) -> Terms:
        """By its levelling delay and by the gaps of a split."""
        calendar, form = terms.calendar or self._calendar, task["LevelingDelayFormat"] or "8"
        gap = gap_minutes(terms, self._assignments[task["UID"]], calendar, remaining) if self._start else 0.0
        levelled = task.number("LevelingDelay") / 10  # kept in tenths of a minute
        if gap and terms.started and terms.resumes:
            return replace(terms, resumes=after_work(calendar, terms.resumes, gap))
        if gap:
            self._gaps[id] = gap / self._day
            if levelled and terms.stored_start:  # one delay cannot run on two calendars
                terms = replace(terms, not_before=terms.stored_start)
            return replace(terms, delay=gap / calendar.minutes_per_day)
        if levelled > 0 and not terms.pinned:
            return replace(terms, delay=self._days(levelled, form), delay_calendar=self._elapsed(form))
        return terms

    def _own_calendar(self, task: Fields) -> WorkCalendar | None:
        uid = task["CalendarUID"]
        return self._calendars[uid] if self._on_calendars and uid in self._calendars and uid != "-1" else None

    def _calendar_of(self, task: Fields) -> WorkCalendar | None:
        """Work goes on while any of its people works, within the task's own calendar if it has one."""
        if elapsed := self._elapsed(task["DurationFormat"]):
            return elapsed
        own = self._own_calendar(task)
        if not self._on_calendars or task.yes("Manual") or (own and task.yes("IgnoreResourceCalendar")):
            return own
        resources = [self._resources.get(each["ResourceUID"], Fields()) for each in self._assignments[task["UID"]]]
        uids = {
            each["CalendarUID"] for each in resources if each["Type"] in ("1", "") and not each.yes("IsCostResource")
        }
        if not (theirs := [self._calendars[uid] for uid in sorted(uids) if uid in self._calendars]):
            return own
        people = reduce(WorkCalendar.either, theirs)
        shared = own.both(people) if own else people
        return shared if any(shared.week) or own is None else own

    def _elapsed(self, format_code: str) -> WorkCalendar | None:
        return ROUND_THE_CLOCK if self._on_calendars and format_code in _ELAPSED_FORMATS else None

    def _days(self, minutes: float, format_code: str) -> float:
        if format_code not in _ELAPSED_FORMATS:
            return finite(minutes / self._day)
        if self._on_calendars:
            return finite(minutes / MINUTES_IN_A_DAY)
        if minutes:
            self._draft.warnings.append(ELAPSED_WARNING)
        return finite(working_days(minutes / MINUTES_IN_A_DAY, self._days_per_week))

    def _add_link(self, link: Fields, successor: str, task: Fields) -> None:
        predecessor, kind = self._ids.get(link["PredecessorUID"]), _LINK_KINDS.get(link["Type"] or "1")
        if link.yes("CrossProject") or (predecessor and self._by_id[predecessor].yes("ExternalTask")):
            self._hold_for_other_project(successor, self._by_id.get(predecessor or "", Fields()), kind)
            return
        if predecessor is None or kind is None:
            raise InputError(
                "it has a link of unknown type, or from a task that is not in the file: remove it in MS Project"
            )
        lag, form = link.number("LinkLag"), link["LagFormat"]
        calendar = self._elapsed(form) or self._own_calendar(task)
        if form in _PERCENT_FORMATS:
            self._draft.percent_lags.append(Link(predecessor, successor, kind, lag, None, calendar))
        else:  # in tenths of a minute
            self._draft.links.append(Link(predecessor, successor, kind, self._days(lag / 10, form), None, calendar))

    def _hold_for_other_project(self, id: str, other: Fields, kind: str | None) -> None:
        """The file keeps a copy of the other project's task, with its dates as they last were."""
        terms, fate = self._draft.terms.get(id), "left out"
        moment = other.moment("Finish" if kind == "FS" else "Start") if other.yes("ExternalTask") else None
        if terms and moment and kind in ("FS", "SS") and self._start and "constraints" not in self._ignore:
            if not terms.pinned and (terms.not_before is None or terms.not_before < moment):  # type: ignore[operator]
                self._draft.terms[id] = replace(terms, not_before=moment)
            fate = f"kept as an earliest start, {moment.date()}"
        self._draft.warnings.append(f"A link into task {id} from another project was {fate}.")

    def _link_across_inactive_tasks(self) -> None:
        """Since Project 2013, what followed an inactive task follows its predecessors instead."""
        inactive = {id for id, task in self._tasks if _is_inactive(task)}
        build = self._header["BuildNumber"].partition(".")[0]
        if (
            not inactive
            or not build.isdecimal()
            or int(build[:4]) < _PROJECT_2013
            or set(self._ignore) == set(IGNORABLE)
        ):
            return
        before = defaultdict(list)
        for link in self._draft.links:
            if link.kind == "FS" and link.successor in inactive:
                before[link.successor].append(link.predecessor)
        for link in [link for link in self._draft.links if link.kind == "FS" and link.successor not in inactive]:
            reached = [link.predecessor] if link.predecessor in inactive else []
            for id in reached:  # which grows as it is walked
                reached += [earlier for earlier in before[id] if earlier not in reached]
            self._draft.links += [replace(link, predecessor=id) for id in reached if id not in inactive]
        self._draft.notes.append("Finish-to-start links pass across inactive tasks, as in Project 2013 and later.")

    def _timetable(self) -> Timetable:
        terms = self._draft.terms.values()
        stored = max(filter(None, (own.stored_finish for own in terms)), default=self._header.moment("FinishDate"))
        status = self._header.moment("StatusDate") if self._start and "progress" not in self._ignore else None
        if status and stored and status >= stored and not all(own.finished for own in terms):
            self._draft.warnings.append(
                f"The status date, {status.date()}, is after the whole schedule, so days count from its start. "
                "Update the schedule, or give --start with today's date."
            )
            status = None
        return Timetable({}, self._calendar, self._start, status, work_waits_for_status=False, stored_finish=stored)


def _is_inactive(task: Fields) -> bool:
    return task["Active"] in ("0", "false")
