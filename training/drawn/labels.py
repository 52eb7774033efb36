"""What is written on a drawing, and where each part of a label stands."""

from random import Random

import texts

from drawn.hand import Hand, Letter

_GRADES = ["", "", "", "", "1", "2а", "3", "3", "3", "3", "3а", "4", "4", "4", "5", "5", "5", "7"]
_OST = [*"ААААААВВСССССХХХХЛЛЛШШШДДГТНПП", "Пр", "Пр", "Пр1", "Пр2", "Пр3", "Гр", "Пл", "ТХ"]
_WORDS = """Вал Валик Ось Втулка Палец Шток Кольцо Корпус Крышка Шестерня Гайка Болт Шайба Ст Ст. Сталь отв. отв глуб.
не более менее фаски фаска шлиц сфера резьба кл. мм и до на по под Входит Биение Разрез Вид Твердость зуба
Модуль""".split()


def size(rng: Random) -> str:
    whole = rng.choice([rng.randint(1, 9)] * 2 + [rng.randint(10, 49)] * 4 + [rng.randint(10, 99)] * 2 + [0])
    fraction = rng.choice(["5", "5", "25", str(rng.randint(1, 9)), f"{rng.randint(1, 99):02}"])
    return str(whole or rng.randint(100, rng.choice([250, 1200]))) + ("," + fraction) * (rng.random() < 0.2)


def deviation(rng: Random, sign: str) -> str:
    if rng.random() < 0.04:
        return sign + rng.choice(["1", "2", "1,0", "1,5", f"1,{rng.randint(1, 99)}"])
    last = rng.choice([5, *range(10)])
    usual = [f"0{rng.randint(0, 9)}{last}"] * 4 + [f"{rng.randint(1, 59):02}"] * 3
    others = [f"0{rng.randint(1, 9)}", str(rng.randint(1, 9)), f"{rng.randint(10, 39)}{last}"]
    return f"{sign}0,{rng.choice(usual + others)}"


class Label:
    """Written from left to right. Each method adds a part."""

    def __init__(self, hand: Hand, language: str) -> None:
        self.hand, self.rng, self.language = hand, hand.rng, language
        self.letters: list[Letter] = []
        self.x = 0.0
        self.rule: float | None = None  # where a dimension line must pass, between two deviations

    def add(self, text: str, size: float = 1, drop: float = 0) -> None:
        if self.rng.random() < 0.25:
            text = text.replace(",", ".")
        letters, self.x = self.hand.write(text, complex(self.x, drop), size)
        self.letters += letters

    def skip(self, widest: float) -> None:
        self.x += self.rng.choice([0, self.rng.uniform(0, widest)])

    def class_parts(self) -> tuple[str, str]:
        rng = self.rng
        if rng.random() < 0.1:
            return rng.choice([*texts.ISO_LETTERS, "B", "b", "d", "D"]) + str(rng.randint(5, 14)), ""
        if self.language == "zh":
            return rng.choice(texts.GB_LETTERS + ["D", "d"] * 4), rng.choice(["", "", "", *"1344566789"])
        letters = rng.choice(_OST)
        grade = rng.choice(_GRADES) if rng.random() < 0.93 else str(rng.randint(1, 9))
        if letters[-1].isdigit():
            grade = rng.choice(["3", "3", "3", "2а", "1"])
        return (letters.lower() if letters[0] not in "АВД" and rng.random() < 0.35 else letters), grade

    def tolerance_class(self) -> None:
        rng = self.rng
        letters, grade = self.class_parts()
        self.skip(0.6)
        scale = rng.choice([1, rng.uniform(0.62, 1.15)]) if letters[0].isupper() else rng.uniform(0.9, 1.2)
        drop = rng.choice([0, 0, 0, rng.uniform(0, 0.35)])
        self.add(letters.rstrip("123"), scale, drop)
        self.add(letters[len(letters.rstrip("123")) :], rng.uniform(0.65, 1), drop)
        small = rng.choice([rng.uniform(0.5, 0.85)] * 5 + [1])
        self.x -= rng.uniform(0, 0.1) * bool(grade)
        lowered = rng.choice([0, rng.uniform(0, 0.45), rng.uniform(0.15, 0.5)]) if rng.random() < 0.97 else 0.9
        self.add(grade, small, drop + lowered * (small < 1))

    def stacked_fit(self) -> None:
        rng, scale = self.rng, self.rng.uniform(0.7, 1)
        self.skip(0.5)
        bar, ends = rng.uniform(-0.6, 0.1), []
        for row, baseline in (1, bar - rng.uniform(0.2, 0.4)), (2, bar + rng.uniform(0.15, 0.3) + scale):
            letters, grade = self.class_parts()
            if row == 1 and rng.random() < 0.6:
                letters = "D" if self.language == "zh" else "А"
            first, x = self.hand.write(letters, complex(self.x + rng.uniform(0.1, 0.4), baseline), scale, row)
            second, x = self.hand.write(
                grade, complex(x, baseline + rng.uniform(0, 0.2)), scale * rng.uniform(0.6, 1), row
            )
            self.letters += first + second
            ends.append(x)
        (dash,), _ = self.hand.write("-", 0j)
        line = dash.points[:2] * 0 + [complex(self.x, bar), complex(max(ends), bar)]
        self.letters.append(
            dash._replace(character="", points=line, form=dash.form._replace(ends=[2], is_outline=False))
        )
        self.x = max(ends) + 0.1

    def deviations(self, back: float = 0) -> None:
        """`back` is how far a raised one may start over what is already written."""
        rng, small = self.rng, self.rng.choice([self.rng.uniform(0.55, 0.85)] * 4 + [self.rng.uniform(0.85, 1)])
        is_bracketed = rng.random() < 0.08
        self.skip(0.6)
        self.add("(" * is_bracketed, 1.15, 0.1)
        if rng.random() < 0.52:
            sign = rng.choice("+++---±")
            drops = [-rng.triangular(0.25, 1.5, 0.6)] * (6 if sign == "+" else 3) + [
                rng.uniform(-0.2, 0.1),
                rng.uniform(0, 0.45),
            ]
            rows = [
                (deviation(rng, sign), rng.choice(drops) if rng.random() < 0.96 else small + rng.uniform(0.35, 0.8))
            ]
            if rows[0][1] < -0.9 and rng.random() < 0.65:
                self.x -= rng.uniform(0, back + 0.4)
        else:
            signs = rng.choice(["--", "--", "--", "++", "++", "+-", "+-", "-+"])
            lower = rng.choice([rng.uniform(-0.15, 0.15), rng.uniform(-0.15, 0.45), rng.uniform(-0.8, 1.4)])
            pitch = small + rng.uniform(0.13, 0.5) + rng.uniform(0.1, 0.5) * (lower > 0.7)
            rows = [(deviation(rng, signs[0]), lower - pitch), (deviation(rng, signs[1]), lower)]
            if rng.random() < 0.05:
                rows[signs[0] == "+"] = "0", rows[signs[0] == "+"][1]
        if rows[-1][1] > 0.75:
            self.rule = max(rows[-1][1] - small - 0.17, 0.05)
        ends = []
        for row, (text, baseline) in enumerate(rows, 1):
            text = text.replace(",", rng.choice(",,,,."))
            letters, x = self.hand.write(text, complex(self.x + rng.uniform(-0.1, 0.3), baseline), small, row)
            self.letters += letters
            ends.append(x)
        self.x = max(ends)
        self.add(")" * is_bracketed, 1.15, 0.1)

    def sized(self, signs: str) -> None:
        sign = self.rng.choice(signs).strip()
        self.add(sign * (1 + (self.rng.random() < 0.02)), self.rng.uniform(0.8, 1.15))
        self.skip(0.6 * bool(sign))
        self.add(size(self.rng))

    def callout(self, limits_share: float = 0.72) -> None:
        self.sized("ØØØØØØØØØØØØ       □")
        form, has_limits = self.rng.random(), self.rng.random() < limits_share
        if form < 0.07:
            self.stacked_fit()
        elif form < 0.11:
            self.tolerance_class()
            self.add("/")
            self.tolerance_class()
        elif form < 0.16 and has_limits:
            self.deviations()
            self.x -= self.rng.uniform(0, 2) * all(item.middle.imag < -1.2 for item in self.letters if item.row)
            self.tolerance_class()
        else:
            before = self.x
            self.tolerance_class()
            if has_limits:
                self.deviations(self.x - before)

    def dimension(self) -> None:
        self.sized("ØØØØ     R")
        if self.rng.random() < 0.55:
            self.deviations()

    def thread(self) -> None:
        rng = self.rng
        self.add(rng.choice([*"    11123"]).strip())
        self.add(rng.choice("ММм"), rng.uniform(0.85, 1.1))
        self.skip(0.6)
        self.add(str(rng.choice([3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 27, 30, rng.randint(4, 99)] * 1)
                     if rng.random() < 0.6 else rng.randint(4, 99)))  # fmt: skip
        if rng.random() < 0.8:
            self.skip(0.3)
            self.add("×" + rng.choice(["1", "1", "1,25", "1,5", "1,5", "0,75", "2", "1,75", "0,5", "3", "0,8"]))
        grade = rng.choice("1222233")
        ending = [f"-{grade}кл", f"-{grade}кл.", f" {grade}кл.", f" кл.{grade}", f" кл{grade}",
                  rng.choice("eeEDdFfHh"), "", f"-{rng.randint(5, 8)}{rng.choice('gHh')}"]  # fmt: skip
        self.skip(0.4)
        self.add(rng.choice(ending))

    def finish(self) -> None:
        rng = self.rng
        count = rng.choice([1, 1, 1, 2, 2, 2, 3, 3, 4])
        letters, self.x = self.hand.triangles(count, self.x)
        self.letters += letters
        if rng.random() < 0.6:
            self.x += rng.uniform(0, 0.35)
            grade = rng.randint(1, 14) if count == 1 or rng.random() < 0.2 else rng.randint(3 * count - 2, 3 * count)
            self.add(str(grade) + rng.choice([""] * 20 + list("абв")), 1, -rng.uniform(0, 0.15))

    def look_alike(self) -> None:
        rng = self.rng
        small = rng.choice(["0,5", "1", "1,5", "2", "0,25", size(rng)])
        self.add(rng.choice([
            f"{small}×{rng.choice([45, 45, 30, 15])}°", f"{rng.randint(1, 180)}°", f"R{small}", f"R {small}",
            f"{rng.randint(1, 89)}°{rng.randint(10, 59)}",
            f"{rng.choice('Мм')}{rng.choice('1125')}:{rng.choice('1125')}",
            str(rng.randint(10000, 9999999)),
            f"{rng.choice(['Ст', 'ст.', 'Ст ', 'Д', 'ШХ', 'А'])}{rng.randint(3, 65)}",
            f"{rng.randint(2, 12)}{rng.choice([' ', ''])}отв.", f"{size(rng)}-{size(rng)}",
            texts.look_alike(rng).strip("%*"), f"{rng.randint(1, 90)}°",
            f"{rng.randint(10, 65)}{rng.choice(['ХН3', 'ХН3А', 'ХГ', 'ХФА', 'ХМ', 'Г', 'Х'])}",
            f"{rng.choice(['Д', 'АК', 'АЛ', 'В'])}{rng.randint(1, 19)}{rng.choice(['Т', 'М', ''])}",
            rng.choice("АБВГДКС"), f"{size(rng)}×{size(rng)}",
        ]))  # fmt: skip

    def word(self) -> None:
        rng = self.rng
        is_usual = self.language == "ru" and rng.random() < 0.3
        self.add((rng.choice(_WORDS) if is_usual else texts.word(rng, self.language)).strip(";，。")[:11])


def on_line(hand: Hand, language: str) -> Label:
    label, rng = Label(hand, language), hand.rng
    kinds = [Label.callout, Label.dimension, Label.thread, Label.look_alike]
    if rng.random() < 0.04:
        label.add(f"{rng.randint(2, 8)}{rng.choice([' ', ''])}отв. ")
    rng.choices(kinds, [55, 22, 10, 13])[0](label)
    if rng.random() < 0.05:
        label.add(rng.choice([" ", " ", f" -{rng.randint(2, 8)} "]))
        label.word()
    return label


def finish(hand: Hand, language: str) -> Label:
    label = Label(hand, language)
    label.finish()
    return label


def note(hand: Hand, language: str, length: float) -> Label:
    label, rng = Label(hand, language), hand.rng
    while label.x < length:
        label.add(" " * bool(label.letters))
        kind = rng.random()
        if kind < 0.16:
            label.sized("ØØ ")
            label.tolerance_class()
            if rng.random() < 0.3:
                label.add(",")
                label.sized(" ")
                label.tolerance_class()
        elif kind < 0.3:
            label.look_alike()
        elif kind < 0.35:
            label.add(deviation(rng, ""))
        else:
            label.word()
    return label
