#include "cli/manual/completion.hpp"

#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::cli {
namespace {

/// The arms of a `case` on "WORDS BEFORE |CURRENT WORD", in which the first that matches wins. Each
/// sets `offers`.
std::string case_arms(const Commands& commands) {
    std::string arms;
    const auto offer = [&](const std::string& pattern, const auto& words) {
        arms += fmt::format("        {}) offers='{}' ;;\n", pattern, fmt::join(words, " "));
    };
    std::map<std::string, std::set<std::string>> next_words = {{"", {"--help", "--version"}}};
    for (const Command& command : commands) {
        std::vector<std::string> options = {"--help"};
        for (const Parameter& parameter : command.parameters) {
            if (parameter.is_option()) {
                options.push_back(parameter.name);
            }
            if (!parameter.choices.empty()) {
                offer(parameter.is_option()
                          ? fmt::format("'{} '*'{} |'*", command.name, parameter.name)
                          : fmt::format("'{0} |' | '{0} |'[!-]*", command.name),
                      parameter.choices);
            }
        }
        offer(fmt::format("'{} '*'|-'*", command.name), options);
        const std::size_t space = command.name.find(' ');
        next_words[""].insert(command.name.substr(0, space));
        if (space != std::string::npos) {
            next_words[command.name.substr(0, space + 1)].insert(command.name.substr(space + 1));
        }
    }
    for (const auto& [before, words] : next_words) {
        offer(fmt::format("'{}|'*", before), words);
    }
    return arms;
}

} // namespace

std::string bash_completion(const Commands& commands) {
    return R"(_uriel() {
    local before="${COMP_WORDS[*]:1:COMP_CWORD-1}" word=${COMP_WORDS[COMP_CWORD]} offers=
    case "${before:+$before }|$word" in
)" + case_arms(commands) +
           R"(    esac
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$word")
}
complete -o default -F _uriel uriel
)";
}

std::string zsh_completion(const Commands& commands) {
    return R"(#compdef uriel
    local before="${(j: :)words[2,CURRENT-1]}" offers=
    case "${before:+$before }|$PREFIX" in
)" + case_arms(commands) +
           R"(    esac
    compadd -- ${=offers} || _files
)";
}

} // namespace uriel::cli
