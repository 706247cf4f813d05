#include "frontend/angel/module.hpp"

#include "frontend/angel/file_reader.hpp"
#include "frontend/source/embedded.hpp"

#include <algorithm>
#include <ranges>
#include <stdexcept>

namespace uriel::frontend {

EmbeddedFiles library_files();

namespace angel {
namespace {

bool is_standard(const EmbeddedFile& file) {
    return file.name.starts_with("std/");
}

Module read_library() {
    Module module;
    const LoadOptions options;
    Reading reading{options, module, std::make_shared<Storage>()};
    for (const EmbeddedFile& file : library_files()) {
        if (is_standard(file)) {
            continue;
        }
        auto source = std::make_shared<const SourceFile>(
            std::string(engine::syntax::library_prefix) + std::string(file.name), file.text);
        module.environment =
            FileReader(reading, std::move(source), FileRole::Library, module.environment).read();
    }
    if (!module.errors.empty()) {
        throw std::logic_error("the library is in error: " + module.errors[0].message);
    }
    module.storage = reading.storage;
    return module;
}

void read_main(const SourcePtr& source, Reading& reading, bool with_references) {
    Module& module = reading.module;
    module.environment = FileReader(reading, source, FileRole::Main,
                                    {library(), {}, with_references ? &module.references : nullptr})
                             .read();
    module.environment.references = nullptr;
    module.source = source;
    module.storage = reading.storage;
}

/// Puts in place of a solution the same one from a reading in which only its exercise's files
/// assume anything. So no lemma, function or procedure that it leans on is proved from more.
void take_solution(std::uint32_t begin, const Module& sceptical, Module& module) {
    const auto at_begin = [&](const NamedItem& item) { return item.place.begin == begin; };
    const auto item = std::ranges::find_if(module.items, at_begin);
    const auto is_its_task = [&](const engine::Task& task) {
        return task.name == item->name && task.line == item->place.line &&
               task.imported_from.empty();
    };
    const auto again = std::ranges::find_if(sceptical.items, at_begin);
    item->value = again != sceptical.items.end() ? again->value : std::any();
    // Items of other kinds may share its name and line, so all of those are replaced.
    const auto first = std::ranges::find_if(module.tasks, is_its_task) - module.tasks.begin();
    if (std::erase_if(module.tasks, is_its_task) == 0) {
        return;
    }
    std::vector<engine::Task> tasks(std::from_range,
                                    sceptical.tasks | std::views::filter(is_its_task));
    for (engine::Task& task : tasks) {
        task.derive = [derive = std::move(task.derive)](obligations::Prover& prover) {
            engine::Item derived = derive(prover);
            derived.warnings.emplace_back(
                "axioms and `where` clauses outside the exercise's file are not assumed");
            return derived;
        };
    }
    module.tasks.insert_range(module.tasks.begin() + first, tasks);
    if (tasks.empty()) {
        module.errors.append_range(sceptical.errors);
    }
}

} // namespace

std::vector<EmbeddedFile> standard_files() {
    return {std::from_range, library_files() | std::views::filter(is_standard)};
}

const engine::syntax::Names& library() {
    static const Module module = read_library();
    return module.environment.names;
}

Module read_module(const SourcePtr& source, const LoadOptions& options, bool with_references) {
    Module module;
    Reading reading{options, module, std::make_shared<Storage>()};
    read_main(source, reading, with_references);
    std::map<std::set<std::string>, Module> sceptical;
    for (const auto& [begin, believed] : reading.doubted) {
        const auto [entry, is_new] = sceptical.try_emplace(believed);
        if (is_new) {
            Reading again{.options = options,
                          .module = entry->second,
                          .storage = std::make_shared<Storage>(),
                          .believed = believed};
            read_main(source, again, false);
        }
        take_solution(begin, entry->second, module);
    }
    return module;
}

Loaded read_angel(const SourcePtr& source, const LoadOptions& options) {
    return read_module(source, options);
}

} // namespace angel
} // namespace uriel::frontend
