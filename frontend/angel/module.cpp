#include "frontend/angel/module.hpp"

#include "frontend/angel/file_reader.hpp"
#include "frontend/source/embedded.hpp"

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
    module.environment = FileReader(reading, source, FileRole::Main,
                                    {library(), {}, with_references ? &module.references : nullptr})
                             .read();
    module.environment.references = nullptr;
    module.source = source;
    module.storage = reading.storage;
    return module;
}

Loaded read_angel(const SourcePtr& source, const LoadOptions& options) {
    return read_module(source, options);
}

} // namespace angel
} // namespace uriel::frontend
