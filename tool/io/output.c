#include "tool/io/output.h"

#include "tool/io/input.h"
#include "tool/io/message.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40
};

static struct stat private_key_file;

static bool system_fault(struct fault *fault)
{
    return fault_set(fault, FAULT_IO, "%s", strerror(errno));
}

bool output_take(struct output *output, struct buffer *piece, struct fault *fault)
{
    const bool taken = buffer_check(piece, fault) &&
                       spool_append(&output->spool, piece->data, piece->length, fault);
    buffer_free(piece);
    return taken;
}

void output_protect(int descriptor)
{
    fstat(descriptor, &private_key_file);
}

static bool write_descriptor(const struct output *output, int descriptor, struct fault *fault)
{
    if (output->binary && isatty(descriptor))
        return fault_set(fault, FAULT_IO,
                         "binary output is not written to a terminal; use --out FILE or a pipe");
    return spool_write_to(&output->spool, descriptor, fault);
}

/* Some file systems report a full disk only on closing. */
static bool write_and_close(const struct output *output, int descriptor, struct fault *fault)
{
    if (descriptor < 0)
        return system_fault(fault);
    const bool written = write_descriptor(output, descriptor, fault);
    const bool closed = close(descriptor) == 0;
    return written && (closed || system_fault(fault));
}

/* The descriptor that a path stands for, or -1. Opening it anew would lose its offset. */
static int descriptor_named(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        const size_t length = strlen(folders[i]);
        if (strncmp(path, folders[i], length) != 0)
            continue;
        char *end = NULL;
        const long number = strtol(path + length, &end, 10);
        if (end > path + length && *end == '\0' && number >= 0 && number <= INT_MAX)
            return (int)number;
    }
    return -1;
}

/* `joined` gets `name` as seen from the folder that holds `path`, and may be the same memory. */
static bool beside(char joined[PATH_MAX], const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    const size_t folder = name[0] != '/' && slash != NULL ? (size_t)(slash + 1 - path) : 0;
    if (folder + strlen(name) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memmove(joined, path, folder);
    memcpy(joined + folder, name, strlen(name) + 1);
    return true;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static bool follow_links(char target[PATH_MAX], const char *path)
{
    if (!beside(target, "", path))
        return false;
    for (size_t links = 0; links < MOST_LINKS; links++) {
        char link[PATH_MAX] = "";
        if (descriptor_named(target) >= 0 || readlink(target, link, sizeof link - 1) < 0)
            return true;
        if (!beside(target, target, link))
            return false;
    }
    errno = ELOOP;
    return false;
}

static bool set_permissions(int file, bool secret, const struct stat *old)
{
    const mode_t mask = umask(0);
    umask(mask);
    mode_t mode = old != NULL ? old->st_mode & ACCESSPERMS : DEFFILEMODE & ~mask;
    /* Only root may give a file away. If the group changes, its rights must not carry over. */
    if (old != NULL && fchown(file, old->st_uid, old->st_gid) != 0 &&
        fchown(file, (uid_t)-1, old->st_gid) != 0)
        mode &= (mode_t)~S_IRWXG;
    /* FAT and its kin have no modes. */
    return fchmod(file, secret ? S_IRUSR | S_IWUSR : mode) == 0 || errno == EPERM;
}

static bool write_and_rename(const struct output *output, const char *target,
                             const struct stat *old, struct fault *fault)
{
    char temporary[PATH_MAX];
    const int file = beside(temporary, target, ".eccwire.XXXXXX") ? mkstemp(temporary) : -1;
    if (file < 0)
        return system_fault(fault);
    const bool replaced = spool_write_to(&output->spool, file, fault) &&
                          ((set_permissions(file, output->spool.secret, old) && fsync(file) == 0 &&
                            rename(temporary, target) == 0) ||
                           system_fault(fault));
    close(file);
    if (!replaced)
        unlink(temporary);
    return replaced;
}

/* Signals wait, so that an interrupted run leaves no temporary file. */
static bool replace(const struct output *output, const char *target, const struct stat *old,
                    struct fault *fault)
{
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    const bool replaced = write_and_rename(output, target, old, fault);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return replaced;
}

static bool write_path(const struct output *output, struct fault *fault)
{
    char target[PATH_MAX];
    if (!follow_links(target, output->path))
        return system_fault(fault);
    if (descriptor_named(target) >= 0)
        return write_and_close(output, dup(descriptor_named(target)), fault);

    /* By the path as given, so that the kernel's rules on other users' links apply. */
    struct stat old;
    if (stat(output->path, &old) != 0)
        return errno == ENOENT ? replace(output, target, NULL, fault) : system_fault(fault);
    if (!S_ISREG(old.st_mode))
        return write_and_close(output, open(output->path, O_WRONLY | O_NOCTTY), fault);
    if (!output->spool.secret && old.st_dev == private_key_file.st_dev &&
        old.st_ino == private_key_file.st_ino)
        return fault_set(fault, FAULT_IO, "it holds the private key, which would be lost");
    return access(target, W_OK) == 0 ? replace(output, target, &old, fault) : system_fault(fault);
}

static bool deliver(const struct output *output, struct fault *fault)
{
    progress_clear();
    const bool standard = path_is_standard(output->path);
    if (standard ? write_and_close(output, dup(STDOUT_FILENO), fault) : write_path(output, fault))
        return true;
    char label[PATH_LABEL_SIZE];
    path_label(label, standard ? "standard output" : output->path);
    return fault_locate(fault, "%s", label);
}

bool output_finish(struct output *output, bool succeeded, struct fault *fault)
{
    const bool delivered = succeeded && deliver(output, fault);
    spool_free(&output->spool);
    return delivered;
}
