#include "cli/verify/proving.hpp"
#include "driver/slurm/array_run.hpp"
#include "obligations/cache/verdict_table.hpp"
#include "report/text/style.hpp"

#include <filesystem>
#include <iostream>

#include <fmt/core.h>

namespace uriel::cli {
namespace {

using obligations::VerdictTable;

constexpr double megabyte = 1e6;

void show(const std::string& folder) {
    std::optional<VerdictTable> table;
    if (std::error_code ignored; std::filesystem::exists(VerdictTable::file_in(folder), ignored)) {
        table.emplace(folder);
    }
    std::cout << fmt::format("file:     {}\nschema:   {}\nverdicts: {}\nsize:     {:.1f} MB\n",
                             report::printable(VerdictTable::file_in(folder)),
                             VerdictTable::schema_version, table ? table->count() : 0,
                             table ? static_cast<double>(table->bytes()) / megabyte : 0);
}

void prune(const std::string& folder, const Arguments& arguments) {
    const std::int64_t days = arguments.integer("--older-than", 0, 100'000);
    const double most_bytes =
        megabyte * (arguments.has("--max-size") ? arguments.number("--max-size", 0, 1e9) : 1e9);
    VerdictTable table(folder);
    std::int64_t removed = table.prune_until(VerdictTable::today() - days);
    removed += table.prune_to(static_cast<std::int64_t>(most_bytes));
    std::cout << fmt::format("Removed {}; {} left.\n", report::counted(removed, "verdict"),
                             table.count());
}

/// Removes nothing but caches, for the folder may be one of the user's own.
void clear(const std::string& folder) {
    namespace fs = std::filesystem;
    VerdictTable::destroy(folder);
    std::error_code ignored;
    for (const auto& shard : fs::directory_iterator(driver::slurm::shard_caches(folder), ignored)) {
        if (fs::exists(VerdictTable::file_in(shard.path()), ignored)) {
            VerdictTable::destroy(shard.path());
        }
    }
}

Exit run_cache(const Arguments& arguments) {
    const std::string folder = cache_folder(arguments);
    const std::string action = arguments.text("ACTION");
    if (folder.empty()) {
        throw UsageError("neither HOME nor XDG_CACHE_HOME is set: name the folder with --cache");
    }
    try {
        if (action == "prune") {
            prune(folder, arguments);
        } else if (action == "clear") {
            clear(folder);
            std::cout << "The cache is empty.\n";
        } else {
            show(folder);
        }
    } catch (const obligations::CacheFault& fault) {
        throw UsageError(
            fmt::format("cannot {} the cache in {}: {}{}", action, folder, fault.what(),
                        action == "clear" ? "" : "; `uriel cache clear` starts it afresh"));
    }
    return Exit::Success;
}

} // namespace

Commands cache_commands() {
    return {{"cache",
             "Show, prune or clear the cache of verdicts",
             {{"ACTION", "What to do", "", "show", {"show", "prune", "clear"}},
              cache_parameter(),
              {"--older-than", "Prune the verdicts not used for this long", "DAYS", "30"},
              {"--max-size", "Then prune the oldest, down to this size", "MB"}},
             run_cache}};
}

} // namespace uriel::cli
