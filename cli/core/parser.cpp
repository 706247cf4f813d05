#include "cli/core/parser.hpp"

#include "cli/core/about.hpp"
#include "report/version.hpp"

#include <algorithm>
#include <iostream>
#include <map>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::cli {
namespace {

/// CLI11 would read `[a,b]` as a list. A character that no argument can hold hides the last
/// bracket.
constexpr char bracket_guard = '\0';

/// In the reverse order, as CLI11 takes them.
std::vector<std::string> guarded_words(int argc, const char* const* argv) {
    std::vector<std::string> words;
    for (int i = argc - 1; i > 0; --i) {
        std::string& word = words.emplace_back(argv[i]);
        if (word.starts_with('[') && word.ends_with(']')) {
            word += bracket_guard;
        }
    }
    return words;
}

void declare(CLI::App& app, const Parameter& parameter) {
    if (parameter.is_option() && parameter.value.empty()) {
        app.add_flag(parameter.name)->description(parameter.help);
        return;
    }
    CLI::Option* option =
        app.add_option(parameter.name)
            ->description(parameter.help + (parameter.fallback.empty()
                                                ? ""
                                                : " (default: " + parameter.fallback + ")"));
    option->required(parameter.required)->type_name(parameter.value);
    if (!parameter.choices.empty()) {
        option->type_name(fmt::format("{}", fmt::join(parameter.choices, "|")));
    }
    if (parameter.repeats) {
        option->take_all();
        if (!parameter.is_option()) {
            option->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args();
        }
    } else if (parameter.is_option()) {
        option->take_last();
    }
}

Arguments arguments_of(const CLI::App& app, const Command& command) {
    Arguments arguments;
    for (const Parameter& parameter : command.parameters) {
        std::vector<std::string> given = app.get_option(parameter.name)->results();
        const auto& choices = parameter.choices;
        for (std::string& value : given) {
            std::erase(value, bracket_guard);
            if (!choices.empty() && std::count(choices.begin(), choices.end(), value) == 0) {
                throw UsageError(fmt::format("{} takes one of {}, not '{}'", parameter.name,
                                             fmt::join(choices, ", "), value));
            }
        }
        if (!given.empty()) {
            arguments.set(parameter.name, given);
        } else if (!parameter.fallback.empty()) {
            arguments.set(parameter.name, {parameter.fallback});
        }
    }
    return arguments;
}

/// A group that is not itself a command is described by its members' names.
std::string summary_of_group(const Commands& commands, const std::string& group) {
    std::vector<std::string> members;
    for (const Command& command : commands) {
        if (command.name == group) {
            return command.summary;
        }
        if (command.name.starts_with(group + " ")) {
            members.push_back(command.name.substr(group.size() + 1));
        }
    }
    return fmt::format("Work on a {}: {}", group, fmt::join(members, ", "));
}

std::map<const CLI::App*, const Command*> declare(CLI::App& root, const Commands& commands) {
    std::map<std::string, CLI::App*> groups;
    std::map<const CLI::App*, const Command*> declared;
    for (const Command& command : commands) {
        const std::size_t space = command.name.find(' ');
        const std::string group = command.name.substr(0, space);
        if (!groups.contains(group)) {
            groups[group] = root.add_subcommand(group, summary_of_group(commands, group));
        }
        CLI::App* app = groups[group];
        if (space != std::string::npos) {
            app = app->add_subcommand(command.name.substr(space + 1), command.summary);
        }
        for (const Parameter& parameter : command.parameters) {
            declare(*app, parameter);
        }
        declared[app] = &command;
    }
    return declared;
}

const CLI::App* innermost(const CLI::App& app) {
    const auto chosen = app.get_subcommands();
    return chosen.empty() ? &app : innermost(*chosen.front());
}

} // namespace

std::optional<Invocation> parse(const Commands& commands, int argc, const char* const* argv) {
    CLI::App root(std::string(description), "uriel");
    root.require_subcommand(0, 1);
    root.get_formatter()->column_width(32);
    root.get_formatter()->label("SUBCOMMAND", "COMMAND");
    root.group("Commands");
    root.set_version_flag("--version", fmt::format("uriel {}", report::version()));
    const auto declared = declare(root, commands);
    root.footer(fmt::format("Exit status: {}", exit_statuses));
    try {
        root.parse(guarded_words(argc, argv));
    } catch (const CLI::Success& answered) {
        root.exit(answered);
        return std::nullopt;
    } catch (const CLI::ParseError& mistake) {
        if (root.get_subcommands().empty() && argc > 1 && argv[1][0] != '-') {
            throw UsageError(fmt::format("unknown command '{}'; see --help", argv[1]));
        }
        throw UsageError(fmt::format("{}; see --help", mistake.what()));
    }
    const CLI::App* chosen = innermost(root);
    if (!declared.contains(chosen)) {
        std::cerr << root.help() << '\n';
        throw UsageError("a command is needed");
    }
    const Command* command = declared.at(chosen);
    return Invocation{command, arguments_of(*chosen, *command)};
}

} // namespace uriel::cli
