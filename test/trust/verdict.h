/* Counting for the programs in this folder. Criterion's runner would hide them from Valgrind. */
#ifndef TEST_TRUST_VERDICT_H
#define TEST_TRUST_VERDICT_H

#include <stdbool.h>

/* Whether FORM=short is in the environment. */
bool is_short_form(void);

/* Counts one check, and prints the message if it failed. */
void verdict(bool passed, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* For what a program cannot go on without. */
#define REQUIRE(condition) ((condition) ? (void)0 : give_up(__FILE__, __LINE__, #condition))
_Noreturn void give_up(const char *file, int line, const char *condition);

/* Prints the counts and returns the exit status. No check at all is a failure. */
int verdict_summary(const char *program);

#endif
