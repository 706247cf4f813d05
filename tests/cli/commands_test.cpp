#include "cli/core/command.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using Catch::Contains;

std::string completions(const std::string& words) {
    const std::string script =
        run_uriel({"completion", "bash"}).out + "COMP_WORDS=(uriel " + words +
        "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _uriel; echo -n \"${COMPREPLY[*]}\"";
    return run({"bash"}, {.input = script}).out;
}

TEST_CASE("Help and the man page name every command and option", "[commands]") {
    CHECK_THAT(run_uriel({"--version"}).out, Catch::StartsWith("uriel 0."));
    const Finished typeset = run({"groff", "-man", "-Tascii", "-ww", "-P-cbou", "-rLL=300n"},
                                 {.input = run_uriel({"man"}).out});
    CHECK(typeset.err.empty());
    for (const cli::Command& command : cli::all_commands()) {
        const Finished help =
            run({"sh", "-c", "\"$0\" " + command.name + " --help", build_path("uriel")});
        CHECK(help.status == 0);
        CHECK_THAT(typeset.out, Contains("uriel " + command.name));
        for (const cli::Parameter& parameter : command.parameters) {
            CHECK_THAT(help.out, Contains(parameter.name));
            CHECK_THAT(typeset.out, Contains(parameter.name));
        }
    }
}

TEST_CASE("The shell completes commands, options and their values", "[commands]") {
    CHECK(completions("mer") == "merge");
    CHECK(completions("merge a.json --o") == "--output");
    CHECK(completions("merge a.json --format j") == "json junit");
    CHECK(completions("completion ''") == "bash zsh");
    CHECK(completions("verify a.angel --solver z") == "z3");
    CHECK(completions("merge a").empty());
}

TEST_CASE("A mistake of usage is named, with status 2", "[commands]") {
    const auto [arguments, message] = GENERATE(table<std::vector<std::string>, std::string>({
        {std::vector<std::string>(), "a command is needed"},
        {{"verfy", "a.angel"}, "unknown command 'verfy'"},
        {{"merge"}, "REPORT is required"},
        {{"merge", "a.json", "--colour"}, "--colour"},
        {{"merge", "a.json", "--format", "xml"}, "--format takes one of text, json"},
        {{"merge", "missing.json"}, "cannot read missing.json"},
    }));
    const Finished finished = run_uriel(arguments);
    CHECK(finished.status == 2);
    CHECK(finished.out.empty());
    CHECK_THAT(finished.err, Contains("uriel: error: ") && Contains(message));
}

} // namespace
} // namespace uriel::tests
