#include "cli/core/command.hpp"

#include <charconv>

#include <fmt/core.h>

namespace uriel::cli {
namespace {

template <typename Number>
Number within(const std::string& name, const std::string& text, Number least, Number most,
              std::string_view kind) {
    Number number{};
    const char* end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data(), end, number);
    if (parsed.ec == std::errc{} && parsed.ptr == end && number >= least && number <= most) {
        return number;
    }
    throw UsageError(
        fmt::format("{} takes {} from {} to {}, not '{}'", name, kind, least, most, text));
}

} // namespace

std::vector<Parameter> joined(const std::vector<std::vector<Parameter>>& groups) {
    std::vector<Parameter> all;
    for (const std::vector<Parameter>& group : groups) {
        all.insert(all.end(), group.begin(), group.end());
    }
    return all;
}

void Arguments::set(const std::string& name, std::vector<std::string> values) {
    values_[name] = std::move(values);
}

bool Arguments::has(const std::string& name) const {
    return values_.contains(name);
}

std::string Arguments::text(const std::string& name) const {
    const std::vector<std::string> values = list(name);
    return values.empty() ? "" : values.back();
}

std::vector<std::string> Arguments::list(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>{};
}

std::int64_t Arguments::integer(const std::string& name, std::int64_t least,
                                std::int64_t most) const {
    return within(name, text(name), least, most, "a whole number");
}

double Arguments::number(const std::string& name, double least, double most) const {
    return within(name, text(name), least, most, "a number");
}

} // namespace uriel::cli
