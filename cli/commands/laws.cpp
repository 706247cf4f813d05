#include "cli/core/command.hpp"
#include "engine/laws/law.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::cli {
namespace {

void print(const engine::Law& law) {
    fmt::print("{}", law.signature());
    std::vector<std::string_view> others = engine::morgans_names(law);
    others.insert(others.begin(), law.aliases.begin(), law.aliases.end());
    if (!others.empty()) {
        fmt::print("    also {}", fmt::join(others, ", "));
    }
    fmt::print("\n    {}\n", law.summary);
}

Exit list_laws(const Arguments& arguments) {
    std::vector<const engine::Law*> chosen;
    for (const std::string& name : arguments.list("NAME")) {
        chosen.push_back(engine::find_law(name));
        if (chosen.back() == nullptr) {
            throw UsageError(fmt::format("there is no law `{}`; `uriel laws` lists them", name));
        }
    }
    if (chosen.empty()) {
        for (const engine::Law& law : engine::laws()) {
            chosen.push_back(&law);
        }
    }
    for (const engine::Law* law : chosen) {
        print(*law);
    }
    return Exit::Success;
}

} // namespace

Commands laws_commands() {
    return {{"laws",
             "List the refinement laws, with their arguments",
             {{.name = "NAME", .help = "Only these laws", .repeats = true}},
             list_laws}};
}

} // namespace uriel::cli
