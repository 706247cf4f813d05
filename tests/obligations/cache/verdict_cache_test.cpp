#include "obligations/cache/verdict_cache.hpp"
#include "tests/support/process.hpp"

#include <filesystem>
#include <thread>

#include <catch2/catch.hpp>

namespace uriel::obligations {
namespace {

using Catch::Contains;

// Places in the header of an SQLite file.
constexpr std::size_t write_version_offset = 18;
constexpr std::size_t user_version_offset = 63;

class FilledCache {
public:
    FilledCache() { VerdictCache(folder.path()).keep("key", "the record"); }

    [[nodiscard]] std::string bytes() const {
        return tests::read_file(VerdictTable::file_in(folder.path()));
    }
    void overwrite(std::size_t offset, std::string_view text) const {
        folder.write("verdicts.sqlite", bytes().replace(offset, text.size(), text));
    }

    tests::TempFolder folder;
};

TEST_CASE_METHOD(FilledCache, "A record outlives its run, under its key alone", "[cache]") {
    const std::string binary("a\0'\xFF", 4);
    VerdictCache(folder.path()).keep(binary, binary);
    VerdictCache cache(folder.path());
    CHECK(cache.find("key") == "the record");
    CHECK(cache.find(binary) == binary);
    CHECK_FALSE(cache.find("key "));
    cache.keep("key", "a better record");
    CHECK(cache.find("key") == "a better record");
    CHECK(tests::eventually(
        [&] { return VerdictCache(folder.path()).find("key") == "a better record"; }));
    CHECK(cache.warnings().empty());
}

TEST_CASE_METHOD(FilledCache, "A corrupt cache misses, warns and starts afresh", "[cache]") {
    SECTION("its header") {
        overwrite(0, "this is no database");
    }
    SECTION("its table") {
        overwrite(4096, std::string(64, '\xFF'));
    }
    SECTION("one letter of a record") {
        overwrite(bytes().find("the record"), "T");
    }
    SECTION("cut short") {
        folder.write("verdicts.sqlite", bytes().substr(0, 4200));
    }
    {
        VerdictCache cache(folder.path());
        CHECK_FALSE(cache.find("key"));
        cache.keep("key", "anew");
        REQUIRE(cache.warnings().size() == 1);
        CHECK_THAT(cache.warnings()[0], Contains("is corrupt"));
    }
    CHECK(VerdictCache(folder.path()).find("key") == "anew");
}

TEST_CASE_METHOD(FilledCache, "A read-only cache is still read", "[cache]") {
    overwrite(write_version_offset, "\3"); // file modes would not stop root
    VerdictCache cache(folder.path());
    cache.keep("other", "record");
    cache.flush();
    CHECK(cache.find("key") == "the record");
    REQUIRE(cache.warnings().size() == 1);
    CHECK_THAT(cache.warnings()[0], Contains("cannot be written"));
}

TEST_CASE_METHOD(FilledCache, "A cache of another schema is left alone", "[cache]") {
    overwrite(user_version_offset, "\x09");
    const std::string before = bytes();
    VerdictCache cache(folder.path());
    CHECK_FALSE(cache.find("key"));
    cache.keep("other", "record");
    cache.flush();
    CHECK(bytes() == before);
    CHECK_THAT(cache.warnings().at(0), Contains("version 9"));
}

TEST_CASE("Runs that start one cache together lose nothing", "[cache]") {
    constexpr int runs = 4;
    constexpr int records = 50;
    const tests::TempFolder folder;
    std::vector<std::thread> threads;
    for (int run = 0; run < runs; ++run) {
        threads.emplace_back([&, run] {
            VerdictCache cache(folder.path("new"));
            for (int record = 0; record < records; ++record) {
                cache.keep(std::to_string(run * records + record), "record");
                cache.flush();
            }
        });
    }
    for (std::thread& thread : threads) {
        thread.join();
    }
    CHECK(VerdictTable(folder.path("new")).count() == runs * records);
}

TEST_CASE("Pruning goes by age and by size", "[cache]") {
    const tests::TempFolder folder;
    VerdictTable table(folder.path());
    table.begin();
    for (int key = 0; key < 1000; ++key) {
        table.put(std::to_string(key), std::string(100, 'r'));
    }
    table.commit();
    CHECK(table.prune_until(VerdictTable::today() - 2) == 0);
    const std::int64_t half = table.bytes() / 2;
    const std::int64_t removed = table.prune_to(half);
    CHECK(table.bytes() <= half);
    CHECK(removed < 700);
    CHECK(table.prune_until(VerdictTable::today()) == 1000 - removed);
}

} // namespace
} // namespace uriel::obligations
