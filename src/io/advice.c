#include "io/advice.h"

/* Time that a restarted flow is given to settle, and that it is then averaged over. */
enum { SETTLING = 20, AVERAGING = 150 };

Text resume_command(const Settings *settings, const char *flags) {
    return format("%s --resume %s%s%s", shell_word(settings->program).text,
                  shell_word(settings->out).text, *flags ? " " : "", flags);
}

/* out-2, or out-3 if that exists, and so on. */
static Text fresh_folder(const char *out) {
    int length = (int)strlen(out);
    while (length > 1 && out[length - 1] == '/')
        length--;
    for (int number = 2;; number++) {
        const Text folder = format("%.*s-%d", length, out, number);
        if (access(folder.text, F_OK) != 0)
            return folder;
    }
}

static void append_flag(Text *command, const Option *option, const Text *value) {
    if (option->kind == FLAG)
        *command = format("%s --%s", command->text, option->name);
    else
        *command = format("%s --%s %s", command->text, option->name, shell_word(value->text).text);
}

Text new_run_command(const Settings *settings, const char *changes) {
    const Settings defaults = settings_defaults(settings);
    Text command = shell_word(settings->program);
    for (const Option *option = OPTIONS; option->name; option++) {
        const bool is_changed = strstr(changes, format("--%s ", option->name).text);
        if (!option_is_stored(option) || is_changed)
            continue;
        if (strcmp(option->name, "steps") == 0 || strcmp(option->name, "start-from") == 0)
            continue;
        for (int k = 0; k < MAX_TEXTS; k++) {
            const Text value = option_format(option, settings, k);
            if (*value.text && strcmp(value.text, option_format(option, &defaults, k).text) != 0)
                append_flag(&command, option, &value);
        }
    }
    return format("%s %s --out %s", command.text, changes,
                  shell_word(fresh_folder(settings->out).text).text);
}

Text restart_command(const Settings *settings, const char *changes) {
    const Text all =
        format("%s%s--start-from %s --wall-start 0 --stats-start %d --end-time %d", changes,
               *changes ? " " : "", shell_word(settings->out).text, SETTLING, SETTLING + AVERAGING);
    return new_run_command(settings, all.text);
}
