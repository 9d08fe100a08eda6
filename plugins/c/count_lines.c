/* A stage in C: counts the lines of a file.
 * Build it with: cc -shared -fPIC -o count_lines.so count_lines.c */

#include "sumflow.h"

#include <stdio.h>

uint32_t sumflow_abi_version(void) { return SUMFLOW_ABI_VERSION; }

const char *sumflow_signature(void) {
    return "{\"name\": \"count-lines\", \"summary\": \"Counts the lines of a file\","
           " \"inputs\": [{\"name\": \"text\", \"type\": \"file\"}], \"output\": \"file\"}";
}

int32_t sumflow_run(const sumflow_call *call) {
    /* Byte 0 of a file is its exit code. */
    sumflow_bytes text = call->inputs[0].parts[0].value;
    size_t lines = 0;
    for (size_t at = 1; at < text.len; at++)
        lines += text.data[at] == '\n';

    char file[32] = {0};
    int length = 1 + snprintf(file + 1, sizeof file - 1, "%zu\n", lines);
    sumflow_part output = {.value = {(const uint8_t *)file, (size_t)length}};
    call->emit(call->host, &output);
    return SUMFLOW_OK;
}
