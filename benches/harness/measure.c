/* measure REPORT WALL_LIMIT CPU_LIMIT COMMAND...
 *
 * Runs COMMAND and writes "code wall cpu peak_kb timed_out" to the file REPORT.
 *
 * A process inherits the peak memory of the one that started it, so a child of Python never seems
 * smaller than Python. This launcher is smaller than anything that it measures. */

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t child, caught;

static void end_child(int signal_number) {
    caught = signal_number;
    kill(-child, SIGKILL);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static double seconds(struct timeval time) { return time.tv_sec + time.tv_usec / 1e6; }

static void set_timer(int kind, double limit) {
    struct itimerval timer = {.it_value = {(long)limit, (limit - (long)limit) * 1e6}};
    setitimer(kind, &timer, NULL);
}

int main(int count, char **arguments) {
    if (count < 5) return 2;
    double start = now();
    child = fork();
    if (child < 0) return perror("fork"), 2;
    /* Both sides make the group, so that it is there whichever runs first. */
    setpgid(child, child);
    if (child == 0) {
        set_timer(ITIMER_PROF, atof(arguments[3]));
        execvp(arguments[4], arguments + 4);
        perror(arguments[4]);
        _exit(127);
    }
    int signals[] = {SIGALRM, SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) signal(signals[i], end_child);
    set_timer(ITIMER_REAL, atof(arguments[2]));

    int status;
    struct rusage usage;
    while (wait4(child, &status, 0, &usage) < 0)
        if (errno != EINTR) return perror("wait4"), 2;
    double wall = now() - start;
    if (caught && caught != SIGALRM) return 130;

    int code = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
    int timed_out = (caught && code == -SIGKILL) || code == -SIGPROF;
#ifdef __APPLE__
    usage.ru_maxrss /= 1024;
#endif
    FILE *report = fopen(arguments[1], "w");
    if (!report) return perror(arguments[1]), 2;
    double cpu = seconds(usage.ru_utime) + seconds(usage.ru_stime);
    fprintf(report, "%d %f %f %ld %d\n", code, wall, cpu, usage.ru_maxrss, timed_out);
    return fclose(report) ? 2 : 0;
}
