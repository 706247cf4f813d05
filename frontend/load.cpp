#include "frontend/load.hpp"

#include "frontend/angel/lexer.hpp"
#include "frontend/angel/module.hpp"
#include "frontend/pmm/lexer.hpp"
#include "frontend/pmm/loading.hpp"
#include "frontend/pog/loading.hpp"
#include "frontend/rodin/loading.hpp"
#include "frontend/smtlib/reader.hpp"
#include "logic/limits.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <map>
#include <new>

namespace uriel::frontend {
namespace {

using Reader = Loaded (*)(const SourcePtr&, const LoadOptions&);

const std::map<std::string, Reader>& readers() {
    static const std::map<std::string, Reader> by_extension = {
        {".angel", angel::read_angel},  {".pog", pog::load_goals},      {".pmm", pmm::load_rules},
        {".bpo", rodin::load_sequents}, {".smt2", smtlib::load_script},
    };
    return by_extension;
}

Loaded refusal(const SourceFile& source, std::string message) {
    return {.errors = {{source.path(), {}, std::move(message), ""}}};
}

Loaded read(const SourcePtr& source, const LoadOptions& options) {
    const auto reader = readers().find(extension_of(source->path()));
    if (reader == readers().end()) {
        return refusal(
            *source,
            "unknown kind of file: its name must end in .angel, .pog, .pmm, .bpo or .smt2");
    }
    try {
        Loaded loaded = reader->second(source, options);
        if (loaded.tasks.empty() && is_blank(*source)) {
            return refusal(*source, "the file is empty: it holds nothing to verify");
        }
        return loaded;
    } catch (const logic::LimitExceeded& limit) {
        return refusal(*source, limit.what());
    } catch (const std::bad_alloc&) {
        return refusal(*source, "out of memory while reading the file");
    }
}

} // namespace

std::string LoadOptions::fingerprint() const {
    return std::to_string(bounds.min_int) + ".." + std::to_string(bounds.max_int);
}

std::string extension_of(const std::string& path) {
    if (std::filesystem::path(path).filename() == "PatchProver") {
        return ".pmm";
    }
    std::string extension = std::filesystem::path(path).extension().string();
    std::transform(extension.begin(), extension.end(), extension.begin(),
                   [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); });
    return extension;
}

bool is_blank(const SourceFile& source) {
    if (extension_of(source.path()) == ".smt2") {
        return smtlib::is_blank_script(source);
    }
    // The last token is always the end of the text.
    return (extension_of(source.path()) == ".pmm" ? pmm::tokenise(source.text()).size()
                                                  : angel::tokenise(source.text()).size()) == 1;
}

bool is_input(const std::string& path) {
    return readers().contains(extension_of(path));
}

Loaded load(const SourcePtr& source, const LoadOptions& options) {
    Loaded loaded = read(source, options);
    loaded.source = source;
    return loaded;
}

Loaded load(const std::string& path, const LoadOptions& options) {
    Diagnostics errors;
    const SourcePtr source = read_source(path, errors);
    return source ? load(source, options) : Loaded{.errors = std::move(errors)};
}

} // namespace uriel::frontend
