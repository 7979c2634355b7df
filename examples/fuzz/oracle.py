# modarith fuzz --op exp,mul,inv --against 'python3 examples/fuzz/oracle.py'
import sys
OPS = {"exp": pow, "mul": lambda a, b, m: a * b % m, "inv": lambda x, m: pow(x, -1, m)}
for line in sys.stdin:
    op, *operands = line.split()
    try:
        answer = hex(OPS[op](*(int(x, 16) for x in operands)))
    except ValueError:  # no inverse
        answer = "error"
    print(answer, flush=True)
