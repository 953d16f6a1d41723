"""How long each method takes to stop after an interrupt."""

from harness import java, print_table

if __name__ == "__main__":
    print_table(java("InterruptBenchmark").rows)
