#include "tests/cli/samples.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <filesystem>
#include <sstream>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

namespace fs = std::filesystem;

void must_run(const std::vector<std::string>& command) {
    const Finished finished = run(command, {.seconds = 600});
    INFO(finished.out + finished.err);
    REQUIRE(finished.status == 0);
}

TEST_CASE("The library's example works with an installation that has been moved", "[install]") {
    const TempFolder folder;
    const std::string prefix = folder.path("moved");
    must_run({"cmake", "--install", build_path(""), "--prefix", folder.path("installed")});
    fs::rename(folder.path("installed"), prefix);
    std::istringstream released(read_file(source_path("cmake/released_headers.txt")));
    for (std::string header; std::getline(released, header);) {
        CHECK(fs::exists(fs::path(prefix) / "include/uriel" / header));
    }
    CHECK_FALSE(fs::exists(prefix + "/include/uriel/smt/process/fork_server.hpp"));

    must_run({"cmake", "-G", "Ninja", "-S", prefix + "/share/uriel/examples/find_package", "-B",
              folder.path("client"), "-DCMAKE_PREFIX_PATH=" + prefix,
              std::string("-DCMAKE_CXX_COMPILER=") + URIEL_COMPILER,
              std::string("-DCMAKE_CXX_FLAGS=") + URIEL_FLAGS});
    must_run({"cmake", "--build", folder.path("client")});
    fs::remove_all(prefix);
    // With no cvc5 to be found, the proof is that of a Z3 worker of the client's own.
    const Finished finished =
        run({folder.path("client/statuses"),
             folder.write("a.angel", true_claim("right") + false_claim("wrong"))},
            {.environment = {{"PATH", folder.path()}}});
    CHECK(finished.out == "right: verified\nwrong: refuted\n");
    CHECK(finished.status == 1);
}

TEST_CASE("The manual shows the library's example as it is", "[install]") {
    CHECK_THAT(read_file(source_path("docs/install.md")),
               Catch::Contains(read_file(source_path("examples/find_package/statuses.cpp"))));
}

} // namespace
} // namespace uriel::tests
