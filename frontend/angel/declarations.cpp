#include "engine/program/ghosts.hpp"
#include "engine/program/names.hpp"
#include "engine/program/rules.hpp"
#include "engine/tactics/checker.hpp"
#include "frontend/angel/file_reader.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

#include <fmt/format.h>

// The items, and the lines inside an item, that declare names.
namespace uriel::frontend::angel {
namespace {

using engine::Declarations;
using engine::syntax::Error;
using engine::syntax::Names;
using engine::syntax::Space;
using engine::syntax::Symbol;
using logic::Op;
using logic::Term;
using Addition = std::function<void(Environment&)>;

/// A hypothesis of every obligation must not speak of anything that changes.
void require_constant(Term term, Place place, std::string_view what) {
    for (const Term name : logic::free_names(term)) {
        if (!name.is(Op::Constant)) {
            throw Error(place,
                        fmt::format("{} may not mention the variable `{}`", what, name.name()));
        }
    }
}

enum class Declares : std::uint8_t { Constants, Variables, Ghosts };

void require_no_ghost(const logic::Domain& domain, const engine::Scope& scope, Place place) {
    for (const Term name : logic::free_names(engine::terms_of(domain))) {
        if (const engine::Meaning* meaning = scope.find(name);
            meaning != nullptr && (meaning->is_ghost || !meaning->hidden_by.empty())) {
            throw Error(place, fmt::format("`{}` is {}, so only a ghost's type may mention it",
                                           name.name(),
                                           meaning->is_ghost ? "a ghost" : "hidden in a module"));
        }
    }
}

/// Declares one group of `const` or `var`. A name whose type is in error is left undetermined.
void declare_group(ItemContext& context, const Node& group, Declares sort, Environment& environment,
                   std::vector<Addition>& additions, const std::string& prefix) {
    const bool constant = sort == Declares::Constants;
    std::optional<logic::Domain> domain;
    context.checked([&] {
        if (!group.text.empty()) {
            throw Error(group.place, fmt::format("`{}` is only for parameters", group.text));
        }
        const logic::Domain found = environment.elaborator().domain(group[1]);
        if (constant) {
            require_constant(found.contains(logic::constant("", found.type())), group[1].place,
                             "a constant's type");
        }
        if (sort == Declares::Variables) {
            require_no_ghost(found, environment.scope, group[1].place);
        }
        domain = found;
    });
    Declarations declared;
    for (const Node& name : group[0].children) {
        Symbol symbol{.place = name.place};
        if (domain) {
            symbol.meaning = logic::Declaration{
                (constant ? logic::constant : logic::variable)(prefix + name.text, domain->type()),
                *domain};
        }
        // An item's variable may hide a name of the file. A constant may not: two that are spelt
        // alike would be one, and share their `where`.
        const Symbol* earlier = environment.names.find(Space::Value, name.text);
        const auto* other = earlier != nullptr ? earlier->as<logic::Declaration>() : nullptr;
        const bool is_qualified = other != nullptr && other->name.is(Op::Variable) &&
                                  other->name.name() != name.text; // `s` is short for `lib.s`
        const bool hides =
            is_qualified || (!constant && earlier != nullptr &&
                             earlier == context.environment().names.find(Space::Value, name.text));
        Addition naming = [spelling = name.text, symbol, hides](Environment& each) {
            (each.names.*(hides ? &Names::hide : &Names::declare))(Space::Value, spelling, symbol);
        };
        if (context.checked([&] { naming(environment); })) {
            additions.push_back(std::move(naming));
            if (domain) {
                declared.push_back(*symbol.as<logic::Declaration>());
            }
        }
    }
    additions.emplace_back([declared, sort](Environment& each) {
        each.scope = sort == Declares::Constants ? each.scope.with_constants(declared)
                     : sort == Declares::Ghosts  ? each.scope.with_ghosts(declared)
                                                 : each.scope.with_variables(declared);
    });
    additions.back()(environment);
}

/// Reads a `const` or a `var`. True when it has a `where` that is assumed.
bool read_names(ItemContext& context, Environment& environment, std::vector<Addition>& additions,
                const std::string& prefix = "", bool is_believed = true) {
    Parser& parser = context.parser();
    const Declares variables = parser.accept("ghost") ? Declares::Ghosts : Declares::Variables;
    const bool constant = parser.take().is("const");
    const Node declared = parser.declarations();
    for (const Node& group : declared.children) {
        declare_group(context, group, constant ? Declares::Constants : variables, environment,
                      additions, prefix);
    }
    if (!parser.at("where")) {
        return false;
    }
    const Place keyword = parser.take().place;
    const Node condition = parser.term();
    require_line_end(parser);
    return is_believed && context.checked([&] {
        if (!constant) {
            throw Error(keyword, "only a `const` takes `where`; say it in the precondition");
        }
        const Term where = environment.elaborator().formula(condition);
        require_constant(where, condition.place, "`where`");
        additions.emplace_back(
            [where](Environment& each) { each.scope = each.scope.with_constants({}, where); });
        additions.back()(environment);
    });
}

std::pair<Node, Symbol> read_abbreviation(ItemContext& context, const Environment& environment) {
    Parser& parser = context.parser();
    parser.take();
    Node name = parser.let_heading();
    const Node value = parser.term();
    require_line_end(parser);
    Symbol symbol{.place = name.place};
    context.checked([&] { symbol.meaning = environment.elaborator().abbreviation(name, value); });
    return {std::move(name), std::move(symbol)};
}

/// The lines of comment just above, joined.
std::string comment_above(const SourceFile& source, int line) {
    std::string text;
    const auto is_comment = [](std::string_view each) {
        return each.starts_with("--") || each.starts_with("//");
    };
    for (int above = line - 1; above >= 1 && is_comment(source.line(above)); --above) {
        std::string_view words = source.line(above).substr(2);
        words.remove_prefix(std::min(words.find_first_not_of(' '), words.size()));
        text.insert(0, std::string(words) + (text.empty() ? "" : " "));
    }
    return text;
}

} // namespace

// Only a keyword or `;` can follow a whole term. Anything else means that it was cut short, and
// its type would mislead.
void require_line_end(const Parser& parser) {
    if (parser.peek().kind != TokenKind::Word && !parser.at(";") && !parser.at_end()) {
        parser.fail("an operator");
    }
}

void require_item_end(ItemContext& context) {
    const Parser& parser = context.parser();
    require_line_end(parser);
    if (!parser.at_line_start() && !parser.at(";") && !parser.at_end() && !context.at_item()) {
        parser.fail("an operator or the next item");
    }
}

bool read_local(ItemContext& context, Environment& local,
                std::vector<engine::VacuityCheck>& vacuity, std::vector<Addition>& additions) {
    Parser& parser = context.parser();
    if (parser.at("let")) {
        additions.emplace_back([let = read_abbreviation(context, local)](Environment& each) {
            const Symbol* earlier = each.names.find(Space::Value, let.first.text);
            const bool hides =
                earlier != nullptr && earlier->as<engine::syntax::Abbreviation>() != nullptr;
            (each.names.*(hides ? &Names::hide : &Names::declare))(Space::Value, let.first.text,
                                                                   let.second);
        });
        context.checked([&] { additions.back()(local); });
    } else if (!parser.at("const") && !parser.at("var", parser.at("ghost") ? 1 : 0)) {
        return false;
    } else if (read_names(context, local, additions)) {
        // This check takes in all the earlier ones.
        vacuity = {
            {local.scope.claim({}),
             "the axioms and `where` clauses in scope are contradictory, so anything follows"}};
    }
    parser.accept(";");
    return true;
}

bool ItemContext::local_declaration(Environment& local,
                                    std::vector<engine::VacuityCheck>& vacuity) {
    std::vector<Addition> unused;
    return read_local(*this, local, vacuity, unused);
}

bool ItemContext::well_formed(const engine::Program& program, const engine::Scope& scope,
                              Place place) {
    const std::optional<engine::Malformation> fault =
        engine::malformation(program, scope).or_else([&] {
            return engine::ghost_fault(program, scope);
        });
    if (fault && fault->line > 0 && fault->line != place.line) {
        place.line = fault->line;
        place.column = static_cast<int>(source()->line(fault->line).find_first_not_of(" \t")) + 1;
    }
    if (fault) {
        report({place, fault->message});
    }
    return !fault;
}

void FileReader::read_constants() {
    declared_.emplace_back(); // its type is a hypothesis
    if (read_names(*this, environment_, exports_.additions, exports_.prefix, is_believed())) {
        assumes_ = exports_.assumes = true;
    }
}

void FileReader::read_let() {
    const std::pair<Node, Symbol> let = read_abbreviation(*this, environment_);
    declare(Space::Value, let.first, let.second);
}

void FileReader::read_tactic() {
    parser_.take();
    const Node name = item_name();
    const auto tactic = std::make_shared<engine::syntax::TacticDefinition>();
    try {
        if (parser_.at("(")) {
            tactic->parameters = parser_.arguments();
        }
        tactic->body = parser_.tactic();
        read_tactic_clauses();
    } catch (const Error&) {
        declare(Space::Tactic, name, {});
        throw;
    }
    const Place whole = parser_.since(item_.place);
    tactic->name = name.text;
    tactic->place = name.place;
    tactic->documentation = comment_above(*source_, whole.line);
    tactic->text = source_->text().substr(whole.begin, whole.end - whole.begin);
    tactic->in_library = role_ == FileRole::Library;
    reading_.storage->tactics.push_back(tactic);
    declare(Space::Tactic, name, {tactic.get()});
    tactic->names = environment_.names;
    set_value(std::shared_ptr<const engine::syntax::TacticDefinition>(tactic));

    // A test checks the library, so that each run need not.
    const std::size_t faults = reading_.faults;
    if (!tactic->in_library) {
        engine::tactics::Checker(environment_, [this](const Error& error) {
            report(error);
        }).definition(*tactic);
    }
    if (reading_.faults > faults) {
        declare(Space::Tactic, name, {});
    }
}

// These are documentation, and often informal, so only their extent matters.
void FileReader::read_tactic_clauses() {
    const bool documented = (parser_.at("proof") && parser_.at("obligations", 1)) ||
                            (parser_.at("program") && parser_.at("generated", 1));
    while (documented && !parser_.at_end() && !(at_item() && parser_.peek().place.column == 1)) {
        if (parser_.accept("end")) {
            if (parser_.at_end() || parser_.at_line_start() || at_item()) {
                return;
            }
        } else {
            parser_.take();
        }
    }
    if (!parser_.accept("end")) {
        parser_.fail_missing("`;`, `|` or the tactic's `end`");
    }
}

} // namespace uriel::frontend::angel
