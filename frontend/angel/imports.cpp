// The item `import`.
#include "frontend/angel/file_reader.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::frontend::angel {
namespace {

using engine::syntax::Error;
using engine::syntax::library_prefix;
using engine::syntax::Space;
using engine::syntax::Symbol;

constexpr std::size_t max_import_depth = 200;

/// A file on disk comes first, as it did before there was a standard library.
std::string path_of_import(const std::string& importer, const std::string& named) {
    const std::filesystem::path beside =
        (std::filesystem::path(importer).parent_path() / named).lexically_normal();
    std::error_code failure;
    const bool is_standard =
        named.starts_with("std/") && (importer.starts_with(library_prefix) ||
                                      !std::filesystem::is_regular_file(beside, failure));
    std::string path = is_standard ? std::string(library_prefix) + named : beside.string();
    return path.starts_with(library_prefix) && !path.ends_with(".angel") ? path + ".angel" : path;
}

SourcePtr standard_source(const std::string& path, const Token& named) {
    std::vector<std::string> known;
    for (const EmbeddedFile& file : standard_files()) {
        if (path.substr(library_prefix.size()) == file.name) {
            return std::make_shared<const SourceFile>(path, file.text);
        }
        known.emplace_back(file.name.substr(0, file.name.rfind('.')));
    }
    throw Error(named.place,
                fmt::format("cannot import `{}`: there is no such file, and the standard library "
                            "has {}",
                            named.text, fmt::join(known, ", ")));
}

/// The library's tactics are everywhere, and what a file imports under a name stays with it.
bool is_exported(const std::string& name, const Symbol& symbol) {
    const auto* tactic = symbol.as<const engine::syntax::TacticDefinition*>();
    return name.find_first_of(". ") == std::string::npos &&
           (tactic == nullptr || !(*tactic)->in_library);
}

} // namespace

std::string mark_of_type(const std::string& name) {
    return "a type spelt " + name;
}

void FileReader::read_import() {
    parser_.take();
    if (parser_.peek().kind != TokenKind::String) {
        parser_.fail("a file's name in quotes");
    }
    const Token& named = parser_.take();
    const Node alias = parser_.accept("as") ? parser_.name("a name after `as`") : Node();
    const std::string path = path_of_import(source_->path(), named.text);
    const Exports& imported = exports_of(path, named, alias);
    (alias.present() ? exports_.qualified_imports : exports_.imports).push_back(&imported);
    try {
        take_in(imported, !alias.present());
        if (alias.present()) {
            take_names_under(alias.text + ".", imported);
        }
    } catch (const Error& clash) {
        throw Error(named.place, fmt::format("cannot import `{}`: {}", path, clash.what()));
    }
}

const Exports& FileReader::exports_of(const std::string& path, const Token& named,
                                      const Node& alias) {
    SourcePtr source;
    std::string key = canonical_path(path);
    if (!reading_.files.contains(key)) {
        source = source_of(path, named);
        key = canonical_path(source->path()); // the options may give another file in its place
    }
    if (const auto known = reading_.files.find(key); known != reading_.files.end()) {
        if (known->second.complete) {
            return known->second;
        }
        const auto first = std::ranges::find(reading_.importing, known->second.path);
        throw Error(named.place,
                    fmt::format("the imports form a cycle: {} -> {}",
                                fmt::join(first, reading_.importing.end(), " -> "), path));
    }
    if (reading_.importing.size() >= max_import_depth) {
        throw Error(named.place,
                    fmt::format("imports are nested more than {} deep", max_import_depth));
    }
    FileReader inner(reading_, source, FileRole::Imported, {library()});
    inner.exports_.prefix = exports_.prefix;
    if (alias.present()) {
        std::string stem = exports_.prefix + alias.text;
        while (!reading_.prefixes.insert(stem).second) {
            stem += '\'';
        }
        inner.exports_.prefix = stem + ".";
    }
    inner.read();
    return inner.exports_;
}

SourcePtr FileReader::source_of(const std::string& path, const Token& named) {
    if (path.starts_with(library_prefix)) {
        return standard_source(path, named);
    }
    Diagnostics errors;
    SourcePtr imported = reading_.options.read_import(path, errors);
    if (!imported) {
        throw Error(named.place, fmt::format("cannot import `{}`: {}", path,
                                             errors.empty() ? "it is refused" : errors[0].message));
    }
    reading_.module.imports.push_back(imported);
    return imported;
}

void FileReader::take_in(const Exports& imported, bool with_names) {
    const bool is_first = taken_in_.insert(&imported).second;
    const bool takes_names = with_names && named_.insert(&imported).second;
    if (!is_first && !takes_names) {
        return;
    }
    for (const Exports* earlier : imported.qualified_imports) {
        take_in(*earlier, false);
    }
    for (const Exports* earlier : imported.imports) {
        take_in(*earlier, with_names);
    }
    exports_.in_error = exports_.in_error || imported.in_error;
    assumes_ = assumes_ || imported.assumes;
    inherit_from(imported, takes_names ? std::optional<std::string>("") : std::nullopt);
    Environment gained{takes_names ? environment_.names : engine::syntax::Names(),
                       is_first ? environment_.scope : engine::Scope()};
    for (const auto& addition : imported.additions) {
        addition(gained);
    }
    environment_.scope = is_first ? gained.scope : environment_.scope;
    if (takes_names) {
        environment_.names = gained.names;
    } else {
        mark_types(gained.names);
    }
    // The standard library is proved only as far as something leans on it.
    if (is_first && role_ == FileRole::Main && !imported.path.starts_with(library_prefix)) {
        for (engine::Task task : imported.tasks) {
            task.imported_from = imported.path;
            task.executable = nullptr;
            tasks_.push_back(std::move(task));
        }
    }
}

/// Axioms about these types are in scope though their names are not.
void FileReader::mark_types(const engine::syntax::Names& unseen) {
    for (const std::string& name : unseen.all(Space::Type)) {
        if (const auto* type = unseen.find(Space::Type, name)->as<logic::Type>()) {
            environment_.names.hide(Space::Item, mark_of_type(type->name()), {});
        }
    }
}

void FileReader::take_names_under(const std::string& qualifier, const Exports& imported) {
    inherit_from(imported, qualifier);
    for (const Space space : {Space::Value, Space::Function, Space::Type, Space::Tactic,
                              Space::Lemma, Space::Procedure, Space::Item}) {
        for (const std::string& name : imported.names.all(space)) {
            const Symbol& symbol = *imported.names.find(space, name);
            const Symbol* earlier = environment_.names.find(space, qualifier + name);
            const bool is_there = earlier != nullptr && earlier->place.file == symbol.place.file &&
                                  earlier->place.begin == symbol.place.begin;
            if (is_exported(name, symbol) && !is_there) {
                environment_.names.declare(space, qualifier + name, symbol);
            }
        }
    }
}

} // namespace uriel::frontend::angel
