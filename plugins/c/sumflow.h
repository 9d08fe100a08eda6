/* The plugin ABI of sumflow. A plugin is a shared library with one stage; docs/plugins.md has more. */

#ifndef SUMFLOW_H
#define SUMFLOW_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SUMFLOW_ABI_VERSION 1

/* Statuses. Each is also the exit code of a run that ends in it. */
enum { SUMFLOW_OK = 0, SUMFLOW_FAILED = 1, SUMFLOW_BAD_INPUT = 2, SUMFLOW_UNDECIDED = 5 };

/* Bytes, or UTF-8 text without a terminator. */
typedef struct {
    const uint8_t *data;
    size_t len;
} sumflow_bytes;

/* One artifact. A whole one has an empty name and depends on nothing.
 * The value of type "file" is one byte of exit code, normally 0, and then the contents. */
typedef struct {
    sumflow_bytes name;
    const sumflow_bytes *depends_on;
    size_t depends_on_len;
    sumflow_bytes value;
} sumflow_part;

/* The artifacts of one input: exactly one, unless its mode says otherwise. */
typedef struct {
    const sumflow_part *parts;
    size_t len;
} sumflow_input;

/* One task. All that the host hands over lives until the entry point returns, and the host copies
 * all that it is handed. Call the services from one thread at a time, with `host` first. */
typedef struct {
    void *host;
    /* Every option, as a JSON object. */
    sumflow_bytes options;
    /* In the order of the signature. */
    const sumflow_input *inputs;
    size_t inputs_len;
    /* Hands over the output: once, or once for each part. */
    void (*emit)(void *host, const sumflow_part *part);
    /* Reads a file, from the pipeline's folder, and makes the task depend on it.
     * Gives SUMFLOW_OK and the contents, or SUMFLOW_FAILED and the reason. */
    int32_t (*read)(void *host, sumflow_bytes path, sumflow_bytes *answer);
    void (*warn)(void *host, sumflow_bytes message);
    /* Gives the message that goes with a status other than SUMFLOW_OK. */
    void (*fail)(void *host, sumflow_bytes message);
} sumflow_call;

/* Returns SUMFLOW_ABI_VERSION. */
uint32_t sumflow_abi_version(void);

/* Returns a JSON object like those of `sumflow stages --json`. "name" and "output" are required.
 * An input's "mode" is "one" (the default), "optional", "many", "parts" or "below". */
const char *sumflow_signature(void);

/* Runs the stage, and returns a status. It may be called for many tasks, one after the other. */
int32_t sumflow_run(const sumflow_call *call);

/* Needed only to show or write an output of the plugin's own type.
 * Takes one such artifact, and emits its text as a "file". */
int32_t sumflow_show(const sumflow_call *call);

#ifdef __cplusplus
}
#endif

#endif
