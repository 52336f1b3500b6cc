/* pack FLAGS... <records >checkpoint.bin
 *
 * Writes a checkpoint in version 1 of the format, from lines "name number number ...". Every
 * release opens that version, so a test can hand any field to `channel`. It shares no code with
 * the program. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_SIZE = 24, MAX_NUMBERS = 1 << 16 };

static uint32_t crc = 0xFFFFFFFFU;

static void put(const void *data, size_t size) {
    const unsigned char *bytes = data;
    for (size_t k = 0; k < size; k++) {
        crc ^= bytes[k];
        for (int bit = 0; bit < 8; bit++)
            crc = (crc >> 1) ^ (crc & 1 ? 0xEDB88320U : 0);
    }
    fwrite(data, 1, size, stdout);
}

static void put_word(uint64_t word) {
    put(&word, sizeof word);
}

static void put_heading(const char *name, size_t size) {
    char padded[NAME_SIZE] = {0};
    snprintf(padded, sizeof padded, "%.23s", name);
    put(padded, sizeof padded);
    put_word(size);
}

static void put_settings(int count, char *const *flags) {
    size_t size = 0;
    for (int k = 0; k < count; k++)
        size += strlen(flags[k]) + 1;
    put_heading("settings", size);
    for (int k = 0; k < count; k++)
        put(flags[k], strlen(flags[k]) + 1);
}

static void put_record(char *line) {
    static double numbers[MAX_NUMBERS];
    const char *name = strtok(line, " \n");
    if (!name)
        return;
    size_t count = 0;
    for (const char *word = strtok(NULL, " \n"); word; word = strtok(NULL, " \n")) {
        if (count == MAX_NUMBERS) {
            fprintf(stderr, "pack: %s is too long. Use a smaller mesh\n", name);
            exit(1);
        }
        numbers[count++] = strtod(word, NULL);
    }
    put_heading(name, count * sizeof *numbers);
    put(numbers, count * sizeof *numbers);
}

int main(int argc, char **argv) {
    put("ENWMCKPT", 8);
    put_word(1);
    put_settings(argc - 1, argv + 1);
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) > 0)
        put_record(line);
    free(line);
    put_word(crc ^ 0xFFFFFFFFU);
    return ferror(stdout) || fclose(stdout) != 0;
}
