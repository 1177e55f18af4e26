/* Contention between threads that share a key. */
#include "test/bench/bench.h"

#include <pthread.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    WORKERS = 2,
    WORKER_RUNS = 4000,
    WORKER_ROUNDS = 15
};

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

void bench_threads(void)
{
    static const char *const names[] = {"sign", "verify again", "derive"};
    static void (*const operations[])(void *, size_t) = {run_sign, run_verify_again, run_derive};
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
