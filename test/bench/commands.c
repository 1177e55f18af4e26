/* Whole processes, which run in a folder of their own under the build folder. */
#include "test/bench/bench.h"

#include <fcntl.h>
#include <glob.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_RUNS = 200,
    NAMES = 20000
};

enum setting {
    WITHOUT_US,
    WITH_US,
    WITHOUT_NAMED_DECODERS,
    SETTING_COUNT
};

extern char **environ;
static char *top;

static void enter_folder(void)
{
    const char *build = getenv("OPENSSL_MODULES");
    top = realpath(".", NULL);
    require(build != NULL && top != NULL && chdir(build) == 0, "enter the build folder");
    mkdir("bench-files", 0777);
    require(chdir("bench-files") == 0, "enter a folder for the files");
    unsetenv("OPENSSL_MODULES");
    unsetenv("ECCWIRE_CURVE");
}

static void leave_folder(void)
{
    char *build = realpath("..", NULL);
    require(build != NULL && setenv("OPENSSL_MODULES", build, 1) == 0 && chdir(top) == 0, "return");
    unsetenv("ECCWIRE_NAMED_DECODERS");
    free(build);
    free(top);
}

/* The CPU time of a command line, whose words have no spaces. */
static double time_command(const char *line, enum setting setting)
{
    char text[256], *words[24] = {NULL}, *rest = NULL;
    snprintf(text, sizeof text, "%s", line);
    for (size_t i = 0; (words[i] = strtok_r(i == 0 ? text : NULL, " ", &rest)) != NULL;)
        i++;
    setenv("OPENSSL_CONF", setting == WITHOUT_US ? "/dev/null" : "../provider.cnf", 1);
    setenv("ECCWIRE_NAMED_DECODERS", setting == WITHOUT_NAMED_DECODERS ? "no" : "", 1);
    posix_spawn_file_actions_t quiet;
    posix_spawn_file_actions_init(&quiet);
    posix_spawn_file_actions_addopen(&quiet, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&quiet, STDERR_FILENO, "errors", O_WRONLY | O_CREAT | O_TRUNC,
                                     0666);

    pid_t child;
    int status;
    struct rusage usage;
    require(words[0] != NULL && posix_spawnp(&child, words[0], &quiet, NULL, words, environ) == 0 &&
                wait4(child, &status, 0, &usage) == child && status == 0,
            line);
    posix_spawn_file_actions_destroy(&quiet);
    return usage_microseconds(&usage);
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void print_heading(void)
{
    printf("The median CPU time of a process with us over that without, in alternating runs.\n\n"
           "| command | milliseconds without | ratio | with `named-decoders = no` "
           "|\n|---|---|---|---|\n");
}

static void print_row(const char *line, size_t runs)
{
    static double times[SETTING_COUNT][MOST_RUNS];
    for (size_t run = 0; run < runs; run++)
        for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
            times[setting][run] = time_command(line, setting);
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++)
        qsort(times[setting], runs, sizeof **times, compare_times);
    const double without = times[WITHOUT_US][runs / 2];
    printf("| `%s` | %.1f | %.2f | %.2f |\n", line, without / 1e3,
           times[WITH_US][runs / 2] / without, times[WITHOUT_NAMED_DECODERS][runs / 2] / without);
}

void bench_commands(void)
{
    static const char *const setup[] = {
        "openssl genpkey -algorithm EC -pkeyopt group:P-256 -out ec.pem",
        "openssl pkey -in ec.pem -pubout -out public.pem",
        "openssl dgst -sha256 -sign ec.pem -out sig ec.pem",
        "openssl x509 -new -key ec.pem -subj /CN=bench -out certificate.pem",
        "openssl genpkey -quiet -algorithm RSA -out rsa.pem"};
    enter_folder();
    for (size_t i = 0; i < COUNT_OF(setup); i++)
        time_command(setup[i], WITHOUT_US);
    print_heading();
    print_row("openssl dgst -sha256 -sign ec.pem ec.pem", MOST_RUNS);
    print_row("openssl dgst -sha256 -verify public.pem -signature sig ec.pem", MOST_RUNS);
    print_row("openssl pkey -in rsa.pem -noout", MOST_RUNS);
    print_row("openssl verify -trusted /etc/ssl/certs/ca-certificates.crt -trusted certificate.pem "
              "certificate.pem",
              MOST_RUNS / 8);
    leave_folder();
}

/* Leaves the key's name without its ending in `key`. */
static void make_zone(char *key, size_t size)
{
    glob_t found;
    if (glob("Kbench*.key", 0, NULL, &found) != 0) {
        time_command("dnssec-keygen -a ECDSAP256SHA256 -f KSK bench.example", WITHOUT_US);
        require(glob("Kbench*.key", 0, NULL, &found) == 0, "find the key");
    }
    snprintf(key, size, "%.*s", (int)(strlen(found.gl_pathv[0]) - strlen(".key")),
             found.gl_pathv[0]);
    globfree(&found);
    FILE *zone = fopen("zone", "w");
    require(zone != NULL, "write the zone");
    fprintf(zone, "$ORIGIN bench.example.\n$TTL 300\n@ SOA ns admin 1 1 1 1 1\n@ NS ns.example.\n");
    for (size_t i = 0; i < NAMES; i++)
        fprintf(zone, "name%zu A 192.0.2.%zu\n", i, i % 256);
    require(fclose(zone) == 0, "write the zone");
}

void bench_zones(void)
{
    char key[64], sign[256];
    enter_folder();
    make_zone(key, sizeof key);
    print_heading();
    print_row("dnssec-signzone -S -z -P -n 1 -o bench.example -f signed zone", 3);
    print_row("dnssec-verify -z -o bench.example signed", 3);
    snprintf(sign, sizeof sign, "../eccwire rrsig sign zone --key %s.private --dnskey %s.key", key,
             key);
    printf("\nOur own command signs the %d names in %.2f s, and verifies BIND's zone, with its "
           "NSEC records, in %.2f s.\n",
           NAMES, time_command(sign, WITHOUT_US) / 1e6,
           time_command("../eccwire rrsig verify signed", WITHOUT_US) / 1e6);
    leave_folder();
}
