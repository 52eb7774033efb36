"""Choosing the columns to convert, and those to put together. A join needs both a heading and cells that fit."""

from dataclasses import replace

from ..formats.book import column_letters
from ..reading.list_words import is_only
from .companions import with_companions
from .grades import GRADE, lacks_grade
from .layout import GRADE_ROLES, LIMIT_ROLES, WRITTEN_ROLES, ColumnSet, Layout
from .survey import IN_A_NAME, Column

Survey = dict[int, Column]
_AS_LIKELY = 0.65


def _size_for(index: int, columns: Survey) -> int | None:
    """The sizes that a column of classes belongs to: those just before it, or else the sheet's only ones."""
    last_word = columns[index].label.split()[1:][-1:]  # Посадка d goes with d, and not with D
    namesakes = [c for c in columns.values() if c.holds_sizes and c.label.split()[-1:] == last_word]
    if len(namesakes) == 1 and "length" not in namesakes[0].meanings:
        return namesakes[0].index
    order = [c for c in columns.values() if c.holds_sizes or c.holds_classes]
    if len(order) > 2 and [c.holds_classes for c in order] == [True, False] * (len(order) // 2):  # each class leads
        return next((c.index for c in order if c.holds_sizes and c.index > index), None)
    before: list[Column] = []
    for column in (columns[left] for left in reversed(columns) if left < index):
        if column.holds_sizes:
            before.append(column)
        elif before or not (
            column.holds_classes or column.is_headed_as_grades or column.holds_features or column.limit
        ):
            break
    if len(before) == 1:
        return before[0].index
    sizes = [c for c in before or columns.values() if c.holds_sizes and "length" not in c.meanings]
    if len(sizes) > 1 and (feature := columns[index].feature):
        sizes = [column for column in sizes if column.feature == feature] or sizes
    if len(sizes) > 1:
        sizes = [column for column in sizes if "nominal" in column.meanings]
    return sizes[0].index if len(sizes) == 1 else None


def _class_sets(columns: Survey) -> list[ColumnSet]:
    by_size: dict[int, list[Column]] = {}
    for column in columns.values():
        if column.holds_classes and (size := _size_for(column.index, columns)) is not None:
            by_size.setdefault(size, []).append(column)
    sets = []
    for size, classes in by_size.items():
        pair = {column.feature: column.index for column in classes if column.feature}
        if len(pair) == sum(bool(column.feature) for column in classes) == 2:
            sets.append(ColumnSet({"size": size, "hole": pair["hole"], "shaft": pair["shaft"]}))
            classes = [column for column in classes if not column.feature]
        sets += [ColumnSet({"size": size, "classes": column.index}) for column in classes]
    return sets


def _limit_sets(columns: Survey) -> list[ColumnSet]:
    """Sizes that have deviations and no class."""
    sizes = [_size_for(column.index, columns) for column in columns.values() if column.limit and column.texts]
    return [ColumnSet({"size": size}) for size in dict.fromkeys(sizes) if size is not None]


def _first(likely: list[Column]) -> Column | None:
    """The column with most callouts that stand alone; of several nearly alike, the leftmost."""
    scores = [sum(weight for weight in column.weights if weight != IN_A_NAME) for column in likely]
    return next((c for c, score in zip(likely, scores, strict=True) if score > _AS_LIKELY * max(scores)), None)


def likely_sets(columns: Survey) -> list[ColumnSet]:
    """Every set that a sheet offers, the one for the xref_ names first."""
    sets = _class_sets(columns)
    joined = {index for each in sets for index in each.joined}
    likely = [column for column in columns.values() if column.weights and column.index not in joined]
    chosen = [column for column in likely if column.is_mostly_callouts]
    if sets:
        first = _first(chosen)
    else:
        first = _first(likely) or max(likely, key=lambda column: sum(column.weights), default=None)
    sets += [ColumnSet({"callout": column.index}) for column in chosen if column is not first]
    sets.sort(key=lambda each: (first is None and "callout" in each.inputs, min(each.written)))
    sets = [ColumnSet({"callout": first.index}), *sets] if first else sets or _limit_sets(columns)
    used = {index for each in sets for index in each.inputs.values()}
    others = [c for c in columns.values() if c.index not in used and 2 * c.other_marks >= max(len(c.texts), 1)]
    return sets + [ColumnSet({"callout": column.index}) for column in others]


def headed_sets(layout: Layout) -> list[ColumnSet]:
    """A list whose callouts are all blank or wrong is still a list."""
    return [ColumnSet({"callout": column}) for column in layout.kept if is_only(layout.headings[column], "plain")]


def named_sets(named: dict[str, int], more: list[int], columns: Survey) -> list[ColumnSet]:
    """The sets that the user asked for. Classes named without sizes get those that stand beside them."""
    written = {role: named[role] for role in WRITTEN_ROLES if role in named}
    wanted = [written] if written else []
    wanted += [{"callout": index} for index in dict.fromkeys(more) if index not in written.values()]
    if written and "size" in named:
        written["size"] = named["size"]
    for inputs in wanted:
        column = columns.get(min(inputs.values()))
        if (
            column is None
            or "size" in inputs
            or ("callout" in inputs and (len(inputs) > 1 or not column.holds_classes))
        ):
            continue
        if (size := _size_for(column.index, columns)) is not None:
            inputs["size"] = size
    return list(map(ColumnSet, wanted))


def _stands_beside(index: int, chosen: ColumnSet) -> bool:
    return index - 1 in chosen.written


def _grade_for(chosen: ColumnSet, columns: Survey, alone: bool) -> int | None:
    if not any(lacks_grade(text) for index in chosen.written if index in columns for text in columns[index].texts):
        return None
    grades = [column for column in columns.values() if column.holds_grades and column.index not in chosen.joined]
    beside = [column for column in grades if _stands_beside(column.index, chosen)]
    of_accuracy = [column for column in grades if "accuracy" in column.meanings]
    # Класс alone may be a class of anything, so it must stand next to the letters.
    found = of_accuracy if alone and len(of_accuracy) == 1 else beside
    return found[0].index if len(found) == 1 else None


def _own_grades(chosen: ColumnSet, columns: Survey) -> dict[str, int]:
    """The grade columns of a hole and a shaft that do not share one."""
    if not {"hole", "shaft"} <= chosen.inputs.keys():
        return {}
    grades = [c for c in columns.values() if c.holds_grades and c.index not in chosen.joined]
    found = {}
    for feature in ("hole", "shaft"):
        headed = [c.index for c in grades if c.feature == feature]
        beside = [c.index for c in grades if not c.feature and c.index == chosen.inputs[feature] + 1]
        if len(own := headed or beside) == 1:
            found[f"{feature}_grade"] = own[0]
    return found if len(found) == 2 or any(columns[index].feature for index in found.values()) else {}


def completed(chosen: ColumnSet, named: dict[str, int], columns: Survey, alone: bool) -> ColumnSet:
    """A set with its grade, feature and system. `alone` says that no other set may claim them."""
    inputs = chosen.inputs | {
        role: named[role] for role in ("grade", "feature", "system", *LIMIT_ROLES) if role in named
    }
    if "grade" not in inputs and (own_grades := _own_grades(chosen, columns)):
        inputs |= own_grades
    elif "grade" not in inputs and (grade := _grade_for(chosen, columns, alone)) is not None:
        inputs["grade"] = grade
    own = [columns[index] for index in chosen.joined if index in columns]
    features = {column.feature for column in own} - {None}
    if "feature" not in inputs:
        words = [c.index for c in columns.values() if c.index not in inputs.values() and c.holds_features]
        if not alone:
            words = [index for index in words if not features and {index - 1, index + 1} & set(chosen.joined)]
        if len(words) == 1:
            inputs["words"] = words[0]
    whole = replace(
        chosen,
        inputs=inputs,
        feature=features.pop() if len(features) == 1 else None,
        in_names=len(own) == 1 and own[0].holds_names,
    )
    return with_companions(whole, columns, alone)


def _loose_grade(chosen: ColumnSet, free: list[Column], columns: Survey) -> Column | None:
    texts = [text for index in chosen.written if index in columns for text in columns[index].texts]
    # Where the classes have grades of their own, some other column of small numbers is no sign of more.
    has_no_grades = bool(texts) and sum(map(lacks_grade, texts)) > 0.9 * len(texts)
    for column in free:
        if column.is_headed_as_grades and not column.holds_classes and (not column.texts or column.share(GRADE.match)):
            return column
    is_open = has_no_grades and not chosen.inputs.keys() & set(GRADE_ROLES)
    return next((column for column in free if is_open and column.looks_like_grades), None)


def with_loose_columns(sets: list[ColumnSet], columns: Survey) -> list[ColumnSet]:
    """Each set is told of the columns that no set reads, and that may change its answers."""
    used = {index for each in sets for index in each.inputs.values()}
    free = [column for column in columns.values() if column.index not in used]
    limits = next((column for column in free if (column.limit and column.texts) or column.looks_like_deviations), None)
    told = []
    for each in sets:
        if each.inputs and (grade := _loose_grade(each, free, columns)):
            each = replace(each, loose_grade=grade.label or column_letters(grade.index))
        if each.inputs and limits and not each.inputs.keys() & (set(LIMIT_ROLES) - {"limits"}):
            label = limits.label or column_letters(limits.index)
            each = replace(each, inputs=each.inputs | {"loose": limits.index}, loose_limits=label)
        told.append(each)
    return told


def left_out(sets: list[ColumnSet], columns: Survey) -> list[int]:
    used = {index for each in sets for role, index in each.inputs.items() if role != "loose"}
    written = [
        columns[index] for each in sets if "grade" not in each.inputs for index in each.written if index in columns
    ]
    wants_grade = any(lacks_grade(text) for column in written for text in column.texts)
    sizes = [columns[each.inputs["size"]] for each in sets if each.inputs.get("size") in columns]

    def is_rival(column: Column) -> bool:
        return column.holds_sizes and "length" not in column.meanings and any("nominal" in c.meanings for c in sizes)

    return [
        column.index
        for column in columns.values()
        if column.index not in used
        and (
            column.weights
            or column.other_marks
            or column.holds_classes
            or (column.limit and column.texts)
            or is_rival(column)
            or (wants_grade and column.holds_grades)
        )
    ]
