// The standard library, verified; and its clients, run and tested.
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"

#include <string>
#include <vector>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

struct LibraryClient {
    std::string file;
    std::string name;
    std::vector<std::string> arguments;
    std::string result;
};

std::vector<LibraryClient> library_clients() {
    return {
        {"arrays", "one_mark", {"n=3", "k=1"}, "a = [false, true, false]"},
        {"sorting",
         "how_often",
         {"x=4", "a=[9,4,7,1,4,8,0,3,4,6,2]"},
         "a = [0, 1, 2, 3, 4, 4, 4, 6, 7, 8, 9]\nlow = 4\nhigh = 7"},
        {"sorting",
         "first_of_the_best",
         {"times=[5,3,5,3]", R"(names=["a","b","c","d"])"},
         "order = [1, 3, 0, 2]"},
        {"stack_and_queue", "turn_round", {"s=[1,2,3,4]"}, "t = [4, 3, 2, 1]"},
        {"heap", "heap_sort", {"a=[5,1,4,1,3]"}, "b = [1, 1, 3, 4, 5]"},
        {"set_and_map", "distinct", {"a=[3,1,2,3,7,5,1]"}, "b = [1, 2, 3, 5, 7]"},
        {"set_and_map", "histogram", {"a=[3,1,3,2,3]", "x=3"}, "c = 3"},
        {"union_find", "keeps_apart", {}, "a = 1\nb = 1\nc = 2"},
        {"lemmas", "inverse", {"a=3", "m=7"}, "x = -2"},
    };
}

// One case with one cache, since each run of a module's client needs its refinement verified.
TEST_CASE("The standard library verifies with no axiom, and its clients run", "[std]") {
    const TempFolder cache;
    const RunOptions options{.environment = {{"XDG_CACHE_HOME", cache.path()}}};
    const Finished verified =
        run_uriel({"verify", source_path("library/std"), "--deny", "axioms,warnings"}, options);
    INFO(verified.out << verified.err);
    REQUIRE(verified.status == 0);

    for (const LibraryClient& client : library_clients()) {
        INFO(client.name);
        const std::string path = source_path("tests/cases/std/" + client.file + ".angel");
        std::vector<std::string> words{"run", path, client.name};
        words.append_range(client.arguments);
        CHECK_THAT(run_uriel(words, options).out, Catch::Contains(client.result));

        const Finished test = run_uriel({"test", path, client.name, "--count", "10"}, options);
        CHECK(test.status == 0);
        CHECK_THAT(test.out, Catch::StartsWith(client.name + ": passed"));
    }
}

} // namespace
} // namespace uriel::tests
