"""Random BASIC: expressions with their values, and whole sessions that always come to an end."""

from random import Random

Value = tuple[str, int]
VARIABLES = "ABCXZ"
EDGES = [0, 1, 2, 7, 10, 255, 256, 32767, 32768, 65535, 70000]
RELATIONS = ["=", "<>", "<", "<=", ">", ">="]


def signed(value: int) -> int:
    return (value + 0x8000) % 0x10000 - 0x8000


def divide(left: int, operator: str, right: int) -> int:
    left = left % 0x10000 if operator == "\\" else left
    right = 0x8000 if right == -0x8000 else right  # such a divisor counts as positive
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


class Generator:
    """Values assume that the variables are as in `variables`."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.variables = {name: self.random.randint(-300, 300) for name in VARIABLES}

    def assignments(self) -> str:
        return ":".join(f"{name}={value}" for name, value in self.variables.items())

    def factor(self, depth: int) -> Value:
        kind = self.random.randrange(6 if depth else 4)
        if kind == 0:
            name = self.random.choice(VARIABLES)
            return name, self.variables[name]
        if kind < 4:
            number = self.random.choice([self.random.choice(EDGES), self.random.randrange(40),
                                         self.random.randrange(0x10000)])
            return f"%{number:X}" if kind == 1 else str(number), signed(number)
        text, value = self.expression(depth - 1)
        if kind == 4:
            return f"({text})", value
        other, mask = self.factor(0)
        return f"AND({text},{other})", value & mask

    def term(self, depth: int) -> Value:
        text, value = self.factor(depth)
        for operator in self.random.choices("*/\\", k=self.random.choice([0, 0, 1, 2])):
            more, right = self.factor(depth)
            if operator == "*" or right != 0:
                text += operator + more
                value = signed(value * right if operator == "*" else divide(value, operator, right))
        return text, value

    def expression(self, depth: int = 2, longest: int = 40) -> Value:
        text, value = "", 0
        signs = self.random.choices("+-", k=self.random.randrange(3))
        for sign in [self.random.choice(["", "", "-", "+"]), *signs]:
            more, term = self.term(depth)
            text, value = text + sign + more, signed(value - term if sign == "-" else value + term)
        return (text, value) if len(text) <= longest else self.expression(depth, longest)

    def short(self) -> str:
        return self.expression(1, 16)[0]

    def place(self) -> str:
        """Free registers and free RAM."""
        offset = self.random.randrange(8)
        address = self.random.choice([f"{40 + offset}", f"(%1200+{offset})"])
        return self.random.choice("@^") + address

    def print_statement(self) -> str:
        items = [self.random.choice([self.short(), f"HEX({self.short()})", '"a: B"', self.place()])
                 + self.random.choice(",;") for _ in range(self.random.randrange(3))]
        text = "PRINT " + "".join(items)
        return text.rstrip(",;") if self.random.random() < 0.6 else text

    def statement(self) -> str:
        name = self.random.choice(VARIABLES)
        return self.random.choice([
            f"{name}={self.short()}", f"LET {name}={self.place()}", f'"=";{name}',
            f"{self.place()}={self.short()}", self.print_statement(), self.print_statement(),
            f"GO@%61,65+AND({name},15)", f"{name}=USR(%61,1,48+AND({name},7))"])

    def line(self, later: int) -> str:
        """Jumps lead only to `later`, or to a subroutine."""
        parts = [self.statement() for _ in range(self.random.randrange(2))]
        last = self.random.choice([
            self.statement(), self.statement(), f"GOTO {later}", "GOSUB 900", "GO SUB 91*10",
            "REM a:PRINT", self.random.choice(["IN A", "IN B,C", "INPUT A", "INPUT B,C"])])
        if self.random.random() < 0.4:
            test = f"IF {self.short()}{self.random.choice(RELATIONS)}{self.short()}"
            last = self.random.choice([f"{test} THEN {later}", f"{test} THEN {last}"])
        return ":".join([*parts, last])

    def disguised(self, line: str) -> str:
        at = self.random.randrange(len(line))
        return self.random.choice([line, line, line.lower(), f"{line[:at]} {line[at:]}"])

    def mistake(self) -> str:
        """A command with a character lost or changed. It cannot come to write to an address."""
        line = self.random.choice([
            f"PRINT {self.short()},HEX({self.short()})", "LIST 20,40", "RETURN", "STOP",
            f"IF {self.short()}<={self.short()} THEN B=1", f'A={self.short()}:PRINT "A";A',
            "GOTO 999"])
        at = self.random.randrange(1, len(line))
        return line[:at] + self.random.choice(["", *'(),;:"=<+*/%#']) + line[at + 1:]

    def session(self) -> list[str]:
        program = [f"{number} {self.line(min(number + 20, 100))}" for number in range(10, 100, 10)]
        program += ["100 N=N+1:IF N<3 GOTO 10", "110 STOP", f"900 {self.statement()}",
                    f"910 {self.statement()}", "920 RETURN", "55 STOP", "30 REM"]
        self.random.shuffle(program)
        # What the program leaves of these is taken as an implied PRINT.
        replies = [f"({self.short()}),{self.short()}" for _ in range(4)] + ["+1,2"] * 12
        return ["NEW", "N=0:^40=1:^42=2:^44=3:^46=4:^48=5", self.assignments(),
                *(self.disguised(line) for line in program if len(line) < 128), "55", "LIST",
                "PRINT HEX(^4)", f"RUN {self.short()}", *replies,
                *(self.mistake() for _ in range(10))]
