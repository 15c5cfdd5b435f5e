/* Puts a finding into words, as Finding.text in solver/findings.py does, which has the TEXTS. */

/* What stands for the gap that `gap` begins with. A number is written into `buffer`. */
static const char *filling(const Finding *finding, const char *gap, char *buffer, size_t size) {
#define IS(name) !strncmp(gap, "{" name "}", sizeof name + 1)
    if (IS("node")) return NODE_NAMES[finding->node];
    if (IS("other")) return NODE_NAMES[finding->other];
    if (IS("element")) return ELEMENT_NAMES[finding->branch];
    if (IS("other_element")) return ELEMENT_NAMES[finding->other];
    if (IS("kind")) return KIND_NAMES[finding->branch];
    if (IS("rule")) return RULE_NAMES[finding->rule];
    if (IS("other_rule")) return RULE_NAMES[finding->other];
    if (IS("limit")) return LIMITS[finding->mode];
    if (IS("when") && finding->time == AT_THE_START) return START_WORDS;
    if (IS("when")) snprintf(buffer, size, "at %.4g h (%.6g s)", finding->time / 3600, finding->time);
    else if (IS("rough")) snprintf(buffer, size, "%.1f", finding->value);
    else if (IS("short") || IS("short_second")) snprintf(buffer, size, "%.2g", IS("short") ? finding->value : finding->second);
    else snprintf(buffer, size, "%.6g", IS("value") ? finding->value : finding->second);
    return buffer;
#undef IS
}

static void describe(const Finding *finding, char *text, size_t size) {
    const int unsteady = finding->time == AT_THE_START && finding->topic < TOPIC_JOINED_SUPPLIES;
    size_t used = snprintf(text, size, "%s", unsteady ? NO_STEADY_STATE : "");
    for (const char *next = TEXTS[finding->topic]; *next && used < size; next++) {
        char buffer[64] = {*next, 0};
        const char *piece = *next == '{' ? filling(finding, next, buffer, sizeof buffer) : buffer;
        used += snprintf(text + used, size - used, "%s", piece);
        if (*next == '{') next = strchr(next, '}');
    }
}
