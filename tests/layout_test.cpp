#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <filesystem>
#include <set>

#include <catch2/catch.hpp>

// The layer check and the installation of headers, on a small project that has an adapter.
namespace uriel::tests {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

const std::string is_private = "// Private to uriel.\n";

std::string including(const std::string& header) {
    return "#include \"" + header + "\"\n";
}

struct Project {
    Project() {
        folder.write("cmake/released_headers.txt", "logic/kept.hpp\nlogic/old/gone.hpp\n");
        folder.write("logic/kept.hpp", "");
        folder.write("compat/logic/old/gone.hpp", including("logic/new.hpp"));
        folder.write("compat/logic/old/gone.cpp", including("logic/old/gone.hpp"));
        folder.write("logic/new.hpp", is_private + including("logic/deeper.hpp"));
        folder.write("logic/deeper.hpp", is_private);
        folder.write("logic/unused.hpp", is_private);
        folder.write("include/uriel/uriel.hpp", including("logic/kept.hpp"));
        folder.write("obligations/sets/strategy/cases.hpp", is_private);
        folder.write("obligations/wide.hpp",
                     is_private + including("obligations/sets/strategy/cases.hpp"));
    }

    [[nodiscard]] Finished check_layers() const {
        return run({"python3", source_path(".ci/layering.py"), folder.path()});
    }
    [[nodiscard]] Finished install_headers() const {
        const std::string script = "include(\"" + source_path("cmake/install_headers.cmake") +
                                   "\")\nuriel_install_headers(\"" + folder.path() + "\" \"" +
                                   folder.path("installed") + "\")\n";
        return run({"cmake", "-P", folder.write("install.cmake", script)});
    }

    TempFolder folder;
};

TEST_CASE_METHOD(Project, "The layer check finds each kind of fault", "[layout]") {
    REQUIRE(check_layers().status == 0);
    const auto [file, text, fault] = GENERATE(table<std::string, std::string, std::string>({
        {"driver/a.cpp", including("ide/b.hpp"), "driver/ may not include ide/b.hpp"},
        {"driver/a.cpp", "#include <CLI/App.hpp>\n", "only cli/"},
        {"report/a.cpp", "#include <uriel/uriel.hpp>\n", "report/ may not include"},
        {"engine/a.cpp", including("logic/old/gone.hpp"), "is in compat/"},
        {"cli/a.cpp", including("compat/logic/old/gone.hpp"), "is in compat/"},
        {"compat/logic/a.cpp", including("obligations/wide.hpp"), "logic/ may not include"},
        {"compat/logic/kept.hpp", "", "still in its place"},
        {"ide/b.hpp", "#pragma once\n", "must say `Private to uriel`"},
        {"cmake/released_headers.txt", "logic/lost.hpp\n", "logic/lost.hpp: error"},
        {"obligations/kernel/a.cpp", including("obligations/sets/strategy/cases.hpp"),
         "the strategy"},
        {"obligations/kernel/a.cpp", including("obligations/wide.hpp"), "by way of"},
    }));
    folder.write(file, text);
    const Finished finished = check_layers();
    CHECK(finished.status == 1);
    CHECK_THAT(finished.out, Contains(fault));
}

TEST_CASE_METHOD(Project, "The released headers are installed with all that they include",
                 "[layout]") {
    REQUIRE(install_headers().status == 0);
    std::set<std::string> installed;
    for (const auto& entry : fs::recursive_directory_iterator(folder.path("installed"))) {
        if (entry.is_regular_file()) {
            installed.insert(entry.path().lexically_relative(folder.path("installed")));
        }
    }
    CHECK(installed == std::set<std::string>{"logic/deeper.hpp", "logic/kept.hpp", "logic/new.hpp",
                                             "logic/old/gone.hpp", "uriel.hpp"});
    fs::remove(folder.path("logic/kept.hpp"));
    CHECK_THAT(install_headers().err, Contains("logic/kept.hpp must be installed"));
}

} // namespace
} // namespace uriel::tests
