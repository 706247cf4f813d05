#include "frontend/pmm/loading.hpp"

#include "engine/b/rules/application/rule_book.hpp"
#include "engine/b/rules/validation/items.hpp"
#include "frontend/pmm/reader.hpp"

#include <algorithm>
#include <filesystem>

namespace uriel::frontend::pmm {
namespace {

namespace fs = std::filesystem;
namespace rules = engine::b::rules;

/// Reads each file once, however many paths lead to it.
class Shelf {
public:
    Shelf(const LoadOptions& options, Loaded& loaded) : options_(options), loaded_(loaded) {}

    void add(const fs::path& path, std::vector<rules::Theory>& theories) {
        const bool is_read = std::any_of(seen_.begin(), seen_.end(), [&](const fs::path& other) {
            std::error_code ignored;
            return fs::equivalent(path, other, ignored);
        });
        const SourcePtr source =
            is_read ? nullptr : options_.read_import(path.string(), loaded_.errors);
        if (source) {
            seen_.push_back(path);
            loaded_.imports.push_back(source);
            for (rules::Theory& theory : read(*source, loaded_.errors)) {
                theories.push_back(std::move(theory));
            }
        }
    }

    void add_if_present(const fs::path& path, std::vector<rules::Theory>& theories) {
        std::error_code ignored;
        if (fs::is_regular_file(path, ignored)) {
            add(path, theories);
        }
    }

private:
    const LoadOptions& options_;
    Loaded& loaded_;
    std::vector<fs::path> seen_;
};

} // namespace

Loaded load_rules(const SourcePtr& source, const LoadOptions& options) {
    Loaded loaded;
    for (const rules::Theory& theory : read(*source, loaded.errors)) {
        for (engine::Task& task : rules::tasks_of(theory, options.bounds)) {
            loaded.tasks.push_back(std::move(task));
        }
    }
    return loaded;
}

ComponentRules::ComponentRules(const std::string& pog_path, const LoadOptions& options,
                               Loaded& loaded) {
    const fs::path folder = fs::path(pog_path).parent_path();
    const std::string component = fs::path(pog_path).stem().string();
    Shelf shelf(options, loaded);
    std::vector<rules::Theory> theories;
    shelf.add_if_present(folder / (component + ".pmm"), theories);
    for (const std::string& path : options.rule_files) {
        shelf.add(path, theories);
    }
    shelf.add_if_present(folder / "PatchProver", theories);
    shelf.add_if_present(folder / "PatchProver.pmm", theories);
    general_ = rules::fallback_of(theories, options.bounds);

    std::vector<rules::Theory> special;
    shelf.add_if_present(folder / (component + "_wd.pmm"), special);
    well_definedness_ = general_;
    if (!special.empty()) {
        special.insert(special.end(), theories.begin(), theories.end());
        well_definedness_ = rules::fallback_of(special, options.bounds);
    }
}

const engine::b::Fallback& ComponentRules::for_group(const std::string& name) const {
    return name.starts_with("WellDefinedness") ? well_definedness_ : general_;
}

} // namespace uriel::frontend::pmm
