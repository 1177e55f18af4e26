/* The operations whose allocations are failed. Each starts from a newly loaded provider. */
#ifndef TEST_ROBUSTNESS_SCENARIOS_H
#define TEST_ROBUSTNESS_SCENARIOS_H

#include <stdbool.h>

struct scenario {
    const char *name;
    const char *input;  /* a file under test/vectors, or a curve */
    const char *format; /* or NULL */
    bool (*run)(const struct scenario *scenario);
    bool (*is_right)(const struct scenario *scenario); /* after `run` has succeeded */
};

extern const struct scenario scenarios[]; /* the last has no name */

bool scenario_prepare(const struct scenario *scenario);
void scenario_clean_up(void);

#endif
