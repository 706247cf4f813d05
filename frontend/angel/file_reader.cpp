#include "frontend/angel/file_reader.hpp"

#include "engine/theory/facts.hpp"
#include "frontend/angel/misreadings.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::frontend::angel {
namespace {

using engine::syntax::Error;

constexpr std::size_t max_errors = 50;
constexpr std::size_t max_warnings = 20; // for one item

/// These begin a line inside an item.
constexpr auto clause_keywords = std::to_array<std::string_view>(
    {"var",       "spec",       "step",  "law",    "tactic", "pre",      "code",      "post",
     "test",      "command",    "and",   "begin",  "first",  "next",     "latest",    "assume",
     "invariant", "eventually", "claim", "end",    "ghost",  "using",    "proof",     "have",
     "obtain",    "calc",       "cases", "assert", "uses",   "coupling", "initially", "witness"});

bool assumes_something(std::span<const Token> tokens) {
    return std::ranges::any_of(tokens, [](const Token& token) {
        return token.is("where") || token.is("axiom") || token.is("import");
    });
}

void add_warnings(std::set<std::string>& to, const std::set<std::string>& more) {
    for (auto next = more.begin(); next != more.end() && to.size() < max_warnings; ++next) {
        to.insert(*next);
    }
}

void add_facts(std::vector<obligations::FactPtr>& to,
               const std::vector<obligations::FactPtr>& more) {
    for (const obligations::FactPtr& fact : more) {
        if (std::ranges::find(to, fact) == to.end()) {
            to.push_back(fact);
        }
    }
}

void quote_proof_lines(engine::Item& item, const SourceFile& source) {
    for (engine::Step& step : item.steps) {
        for (engine::Owed& owed : step.owes) {
            if (owed.line > 0 && item.file == source.path()) {
                owed.source = source.line(owed.line);
            }
        }
    }
}

template <class Table> auto entry_for(const Table& table, const Token& token) {
    const auto found =
        std::ranges::find_if(table, [&](const auto& row) { return token.is(row.keyword); });
    return found == table.end() ? nullptr : &*found;
}

std::string not_an_item(const Token& token) {
    std::vector<std::string> keywords;
    for (const ItemKind& kind : item_kinds()) {
        keywords.emplace_back(kind.keyword);
    }
    for (const FileReader::Declarer& declarer : FileReader::declarers()) {
        keywords.emplace_back(declarer.keyword);
    }
    if (token.is("var") || token.is("spec") || token.is("step")) {
        return fmt::format("`{}` belongs inside a development", token.text);
    }
    return engine::syntax::unknown("item", token.text, keywords);
}

} // namespace

std::string canonical_path(const std::string& path) {
    if (path.starts_with(engine::syntax::library_prefix)) {
        return path;
    }
    std::error_code failure;
    const std::filesystem::path whole =
        std::filesystem::weakly_canonical(std::filesystem::absolute(path, failure), failure);
    return failure ? path : whole.string();
}

const std::vector<FileReader::Declarer>& FileReader::declarers() {
    static const std::vector<Declarer> all = {{"import", &FileReader::read_import},
                                              {"type", &FileReader::read_type},
                                              {"const", &FileReader::read_constants},
                                              {"let", &FileReader::read_let},
                                              {"function", &FileReader::read_function},
                                              {"predicate", &FileReader::read_function},
                                              {"lemma", &FileReader::read_lemma},
                                              {"axiom", &FileReader::read_lemma},
                                              {"Tactic", &FileReader::read_tactic, true},
                                              {"mutual", &FileReader::read_mutual, true},
                                              {"procedure", &FileReader::read_procedure, true},
                                              {"module", &FileReader::read_module, true},
                                              {"exercise", &FileReader::read_exercise, true},
                                              {"solution", &FileReader::read_solution, true}};
    return all;
}

FileReader::FileReader(Reading& reading, SourcePtr source, FileRole role, Environment start)
    : reading_(reading), source_(std::move(source)), role_(role),
      parser_(source_->text(), &source_->path()), environment_(std::move(start)),
      exports_(reading.files[canonical_path(source_->path())]) {
    exports_.path = source_->path();
    reading_.storage->sources.push_back(source_);
}

Environment FileReader::read() {
    reading_.importing.push_back(source_->path());
    while (!parser_.at_end() && reading_.module.errors.size() < max_errors) {
        read_item();
    }
    reading_.importing.pop_back();
    exports_.complete = true;
    exports_.names = environment_.names;
    return environment_;
}

bool FileReader::at_item() const {
    if (parser_.at("mutual")) {
        return parser_.at("function", 1) || parser_.at("predicate", 1);
    }
    if (parser_.at("procedure") || parser_.at("module") || parser_.at("exercise") ||
        parser_.at("solution")) {
        return parser_.at_name(1) && parser_.peek(1).place.line == parser_.peek().place.line;
    }
    return entry_for(item_kinds(), parser_.peek()) != nullptr ||
           entry_for(declarers(), parser_.peek()) != nullptr;
}

void FileReader::read_item() {
    const Token& keyword = parser_.peek();
    const ItemKind* kind = entry_for(item_kinds(), keyword);
    const Declarer* declarer = entry_for(declarers(), keyword);
    const std::size_t start = parser_.position();
    const std::size_t faults = reading_.faults;
    const std::size_t errors = reading_.module.errors.size();
    item_ = {.kind = keyword.text, .place = keyword.place};
    declared_.clear();
    declares_soundly_ = false;
    const bool finished = checked([&] {
        if (kind != nullptr) {
            kind->read(*this);
        } else if (declarer != nullptr) {
            (this->*declarer->read)();
        } else if (keyword.kind == TokenKind::Word && parser_.at_line_start()) {
            throw Error(keyword.place, not_an_item(keyword));
        } else if (parser_.at_line_start() || parser_.previous().is("end")) {
            parser_.fail("an item, such as `development`, `function` or `const`");
        } else {
            parser_.fail("an operator or the next item");
        }
    });
    const bool has_end = declarer == nullptr || declarer->has_end;
    if (finished) {
        parser_.accept(";");
    } else {
        skip_item(start, has_end);
    }
    const std::span<const Token> tokens = parser_.taken_since(start);
    // What follows an item that is not whole is reported next, as the item that it fails to be.
    const bool faulty = reading_.faults > faults || !item_is_whole(has_end);
    // What stands below a faulty declaration could get a wrong verdict without it. An item that
    // lacks its `end` may have swallowed one.
    const bool swallows = !finished && !tokens.back().is("end") && assumes_something(tokens);
    exports_.in_error =
        exports_.in_error || (faulty && kind == nullptr && !declares_soundly_) || swallows;
    if (!source_->path().starts_with(engine::syntax::library_prefix)) {
        warn_of_misreadings(tokens, errors);
    }
    item_.subsets = subsets_under(tokens);
    for (engine::Task& task : std::exchange(tasks_, {})) {
        task.derive = [derive = std::move(task.derive), kept = reading_.storage,
                       subsets = item_.subsets, source = source_,
                       warnings = item_.warnings](obligations::Prover& prover) {
            engine::Item item = derive(prover);
            item.warnings.insert(item.warnings.begin(), warnings.begin(), warnings.end());
            quote_proof_lines(item, *source);
            engine::require_members(item, subsets, prover);
            return item;
        };
        if (!faulty && !exports_.in_error && role_ == FileRole::Main) {
            reading_.module.tasks.push_back(std::move(task));
        } else if (!faulty && kind == nullptr) {
            exports_.tasks.push_back(std::move(task));
        }
    }
    if (role_ == FileRole::Main && !item_.name.empty()) {
        item_.place = parser_.since(item_.place);
        reading_.module.items.push_back(std::move(item_));
    }
}

/// The subset types that an item rests on, as do the names that it declares. It goes by spelling,
/// so it misses none, however a tactic or an abbreviation brings one in.
std::vector<obligations::FactPtr> FileReader::subsets_under(std::span<const Token> item) {
    std::vector<obligations::FactPtr> found;
    if (exports_.subsets.empty() || item.front().is("import")) { // whose tasks have their own
        return found;
    }
    const auto inherit = [&](const std::string& name) {
        if (const auto known = exports_.subsets.find(name); known != exports_.subsets.end()) {
            add_facts(found, known->second);
        }
    };
    inherit("");
    for (const Token& token : item) {
        if (token.kind == TokenKind::Word) {
            inherit(token.text);
        }
    }
    for (const std::string& name : declared_) {
        add_facts(exports_.subsets[name], found);
    }
    return found;
}

/// An item is whole only if another begins after it: any other text may be its second half.
bool FileReader::item_is_whole(bool has_end) const {
    if (parser_.at_end()) {
        return true;
    }
    const Token& next = parser_.peek();
    const bool outermost = parser_.at_line_start() && next.place.column <= item_.place.column;
    if (at_item()) {
        return has_end || outermost || parser_.at_name(1) ||
               parser_.peek(1).kind == TokenKind::String;
    }
    // After an `end`, two words in the margin are the next item with its keyword misspelt.
    return has_end && outermost && parser_.at_name() && parser_.at_name(1) &&
           std::ranges::find(clause_keywords, next.text) == clause_keywords.end();
}

/// An item also has the warnings of the declarations that it mentions, and of all hypotheses.
void FileReader::warn_of_misreadings(std::span<const Token> item, std::size_t first_error) {
    std::set<std::string> warnings;
    const std::string name = std::filesystem::path(source_->path()).filename().string();
    for (const Misreading& found : misreadings(item, source_->text(), environment_.names)) {
        add_warnings(warnings, {fmt::format("{}:{}: {}", name, found.line, found.message)});
        for (Diagnostic& error : std::span(reading_.module.errors).subspan(first_error)) {
            if (error.file == source_->path() && error.position.line == found.line &&
                warnings.size() < max_warnings) {
                error.message += " (" + found.message + ")";
            }
        }
    }
    const auto inherit = [&](const std::string& declared) {
        if (const auto found = exports_.warnings.find(declared); found != exports_.warnings.end()) {
            add_warnings(warnings, found->second);
        }
    };
    for (const Token& token : item) {
        if (token.kind == TokenKind::Word && !exports_.warnings.empty()) {
            inherit(token.text);
        }
    }
    const Token& keyword = item.front();
    if (!warnings.empty() && item.size() > 1 && !keyword.is("lemma") &&
        entry_for(declarers(), keyword) != nullptr) {
        const bool is_hypothesis = keyword.is("axiom") || keyword.is("const");
        add_warnings(exports_.warnings[is_hypothesis ? "" : item[1].text], warnings);
    }
    if (!keyword.is("import")) { // whose tasks have their own
        inherit("");
    }
    item_.warnings.assign(warnings.begin(), warnings.end());
}

void FileReader::skip_item(std::size_t start, bool has_end) {
    if (parser_.position() == start) {
        parser_.take();
    }
    for (; !parser_.at_end(); parser_.take()) {
        const bool outermost =
            parser_.at_line_start() && parser_.peek().place.column <= item_.place.column;
        const bool may_be_local = has_end && (parser_.at("const") || parser_.at("let"));
        const bool follows_end =
            parser_.previous().is("end") && (item_.kind != "module" || !parser_.at("procedure"));
        if (at_item() && ((outermost && !may_be_local) || follows_end)) {
            return;
        }
    }
}

Node FileReader::item_name() {
    Node name = parser_.name(fmt::format("a name after `{}`", parser_.previous().text));
    item_.name = name.text;
    item_.name_place = name.place;
    const auto [earlier, is_new] =
        item_lines_.try_emplace({item_.kind, name.text}, name.place.line);
    if (!is_new) {
        report({name.place,
                fmt::format("`{}` is already declared, at line {}", name.text, earlier->second)});
    }
    return name;
}

void FileReader::report(const Error& error) {
    ++reading_.faults;
    Diagnostics& errors = reading_.module.errors;
    const Place place = error.place();
    const auto source = std::ranges::find_if(reading_.storage->sources, [&](const SourcePtr& each) {
        return &each->path() == place.file;
    });
    Diagnostic found =
        Diagnostic::at(source != reading_.storage->sources.end() ? **source : *source_,
                       {std::max(place.line, 1), std::max(place.column, 1)}, error.what());
    const bool repeated = std::ranges::any_of(errors, [&](const Diagnostic& other) {
        return other.file == found.file && other.position.line == found.position.line &&
               (other.position.column == found.position.column || other.message == found.message);
    });
    if (!repeated && errors.size() < max_errors) {
        found.message +=
            errors.size() + 1 == max_errors ? " (too many errors: reading stops here)" : "";
        errors.push_back(std::move(found));
    }
}

bool FileReader::checked(const std::function<void()>& check) {
    try {
        check();
        return true;
    } catch (const Error& error) {
        report(error);
    } catch (const engine::syntax::Undetermined&) {
        ++reading_.faults;
    } catch (const logic::TypeError& error) {
        report({parser_.previous().place, error.what()});
    } catch (const logic::LimitExceeded& limit) {
        report({parser_.previous().place, limit.what()});
    }
    return false;
}

std::vector<engine::VacuityCheck> FileReader::vacuity() const {
    if (!assumes_) {
        return {};
    }
    return {{environment_.scope.claim({}),
             "the axioms and `where` clauses above it are contradictory, so anything follows"}};
}

bool FileReader::is_believed() const {
    return reading_.believed.empty() || reading_.believed.contains(canonical_path(source_->path()));
}

void FileReader::add(std::function<void(Environment&)> addition) {
    addition(environment_);
    exports_.additions.push_back(std::move(addition));
}

void FileReader::declare(engine::syntax::Space space, const Node& name,
                         engine::syntax::Symbol symbol) {
    symbol.place = name.place;
    declared_.push_back(name.text);
    add([space, spelling = name.text, symbol](Environment& environment) {
        if (space == engine::syntax::Space::Tactic) {
            environment.names.hide(space, spelling, symbol);
        } else {
            environment.names.declare(space, spelling, symbol);
        }
    });
}

/// Without a qualifier, only what concerns every item below.
void FileReader::inherit_from(const Exports& imported,
                              const std::optional<std::string>& qualifier) {
    const auto key = [&](const std::string& name) {
        return name.empty() ? name : qualifier.value_or("") + name;
    };
    for (const auto& [name, warnings] : imported.warnings) {
        if (name.empty() || qualifier) {
            add_warnings(exports_.warnings[key(name)], warnings);
        }
    }
    for (const auto& [name, facts] : imported.subsets) {
        if (name.empty() || qualifier) {
            add_facts(exports_.subsets[key(name)], facts);
        }
    }
}

} // namespace uriel::frontend::angel
