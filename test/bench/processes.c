/* What a process pays for having us: contention between threads, and start-up. */
#include "test/bench/bench.h"

#include <fcntl.h>
#include <openssl/pem.h>
#include <pthread.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    WORKERS = 2,
    WORKER_RUNS = 4000,
    WORKER_ROUNDS = 15,
    COMMAND_RUNS = 300
};

double usage_microseconds(const struct rusage *usage)
{
    return (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) * 1e6 +
           (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec);
}

/* By the clock on the wall, because a thread that waits for a lock uses no CPU time. */
static double wall_microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static void *work(void *argument)
{
    struct job *job = argument;
    job->run(job->state, 0);
    const double start = wall_microseconds();
    for (size_t i = 0; i < WORKER_RUNS; i++)
        job->run(job->state, 0);
    job->microseconds = (wall_microseconds() - start) / WORKER_RUNS;
    return NULL;
}

static double work_in_threads(struct job *jobs)
{
    pthread_t threads[WORKERS];
    for (size_t i = 0; i < WORKERS; i++)
        require(pthread_create(&threads[i], NULL, work, &jobs[i]) == 0, "start a thread");
    for (size_t i = 0; i < WORKERS; i++)
        pthread_join(threads[i], NULL);
    return (jobs[0].microseconds + jobs[1].microseconds) / WORKERS;
}

static double work_in_processes(struct job *jobs)
{
    for (size_t i = 0; i < WORKERS; i++)
        if (fork() == 0)
            _exit(work(&jobs[i]) != NULL);
    for (int status; wait(&status) > 0;)
        require(status == 0, "run a child");
    return (jobs[0].microseconds + jobs[1].microseconds) / WORKERS;
}

static void keep_least(double *least, double value)
{
    if (*least == 0 || value < *least)
        *least = value;
}

void bench_threads(void)
{
    static const char *const names[] = {"sign", "verify", "derive"};
    static void (*const operations[])(void *, size_t) = {run_sign, run_verify, run_derive};
    struct job *jobs = mmap(NULL, WORKERS * sizeof *jobs, PROT_READ | PROT_WRITE,
                            MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    require(jobs != MAP_FAILED, "share memory");
    /* The second worker gets contexts of its own on the first one's key. */
    struct workload *first = workload_on_curve(ours, "P-256"), *second = malloc(sizeof *second);
    require(second != NULL, "allocate");
    *second = *first;
    second->signers[0] = EVP_PKEY_CTX_dup(first->signers[0]);
    second->verifiers[0] = EVP_PKEY_CTX_dup(first->verifiers[0]);
    second->derivers[0] = EVP_PKEY_CTX_dup(first->derivers[0]);

    printf("Microseconds for each of two workers on one P-256 key.\n\n"
           "| operation | two threads | two processes | ratio |\n|---|---|---|---|\n");
    for (size_t i = 0; i < COUNT_OF(operations); i++) {
        double threads = 0, processes = 0;
        jobs[0] = (struct job){operations[i], first, 0};
        jobs[1] = (struct job){operations[i], second, 0};
        for (size_t round = 0; round < WORKER_ROUNDS; round++) {
            keep_least(&threads, work_in_threads(jobs));
            keep_least(&processes, work_in_processes(jobs));
        }
        printf("| %s | %.1f | %.1f | %.2f |\n", names[i], threads, processes, threads / processes);
    }
    EVP_PKEY_CTX_free(second->signers[0]);
    EVP_PKEY_CTX_free(second->verifiers[0]);
    EVP_PKEY_CTX_free(second->derivers[0]);
    free(second);
    workload_free(first);
    munmap(jobs, WORKERS * sizeof *jobs);
}

extern char **environ;

/* `line` is the arguments of an openssl command, which runs in the current folder. */
static double time_command(const char *line, const char *configuration)
{
    char text[256], *words[16] = {NULL}, *rest = NULL;
    snprintf(text, sizeof text, "openssl %s", line);
    for (size_t i = 0; (words[i] = strtok_r(i == 0 ? text : NULL, " ", &rest)) != NULL;)
        i++;
    setenv("OPENSSL_CONF", configuration, 1);
    posix_spawn_file_actions_t quiet;
    posix_spawn_file_actions_init(&quiet);
    posix_spawn_file_actions_addopen(&quiet, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);

    pid_t child;
    int status;
    const double start = wall_microseconds();
    require(posix_spawnp(&child, "openssl", &quiet, NULL, words, environ) == 0 &&
                waitpid(child, &status, 0) == child && status == 0,
            line);
    const double time = wall_microseconds() - start;
    posix_spawn_file_actions_destroy(&quiet);
    return time;
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *times)
{
    qsort(times, COMMAND_RUNS, sizeof *times, compare_times);
    return times[COMMAND_RUNS / 2];
}

void bench_commands(void)
{
    static const char *const setup[] = {"genpkey -algorithm EC -pkeyopt group:P-256 -out ec.pem",
                                        "pkey -in ec.pem -pubout -out public.pem",
                                        "dgst -sha256 -sign ec.pem -out sig ec.pem",
                                        "genpkey -quiet -algorithm RSA -out rsa.pem"};
    static const char *const lines[] = {"dgst -sha256 -sign ec.pem ec.pem",
                                        "dgst -sha256 -verify public.pem -signature sig ec.pem",
                                        "pkey -in rsa.pem -noout"};
    char *top = realpath(".", NULL), *loaded = realpath("provider.cnf", NULL);
    const char *build = getenv("OPENSSL_MODULES");
    require(build != NULL && top != NULL && loaded != NULL && chdir(build) == 0,
            "enter the build folder");
    for (size_t i = 0; i < COUNT_OF(setup); i++)
        time_command(setup[i], "/dev/null");

    printf("The median milliseconds of a whole process, in alternating runs.\n\n"
           "| openssl ... | with us | without | ratio |\n|---|---|---|---|\n");
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        double with[COMMAND_RUNS], without[COMMAND_RUNS];
        for (size_t run = 0; run < COMMAND_RUNS; run++) {
            with[run] = time_command(lines[i], loaded);
            without[run] = time_command(lines[i], "/dev/null");
        }
        printf("| `%s` | %.2f | %.2f | %.2f |\n", lines[i], median(with) / 1e3,
               median(without) / 1e3, median(with) / median(without));
    }
    require(chdir(top) == 0, "return");
    free(top);
    free(loaded);
}
