// The commands of a script.
#include "frontend/smtlib/reader.hpp"

#include "frontend/smtlib/elaborator.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <array>
#include <ranges>

#include <fmt/format.h>

namespace uriel::frontend::smtlib {
namespace {

using engine::smtlib::Assertion;

/// Without the attributes that TIP allows after a command's or a function's name.
std::vector<const Expression*> without_attributes(Expressions items, std::size_t needed) {
    std::vector<const Expression*> kept;
    for (std::size_t position = 0; position < items.size(); ++position) {
        if (items[position].kind != Expression::Kind::Keyword) {
            kept.push_back(&items[position]);
        } else if (position + 1 < items.size() && !items[position + 1].is_list() &&
                   items[position + 1].kind != Expression::Kind::Keyword &&
                   kept.size() + items.size() - position - 2 >= needed) {
            ++position;
        }
    }
    return kept;
}

class Script {
public:
    Script(SourcePtr source, Loaded& loaded) : source_(std::move(source)), loaded_(&loaded) {}

    void read() {
        ExpressionReader reader(source_->text());
        while (std::optional<Expression> next = reader.next()) {
            // Definitions with sort parameters are read again at each instance.
            const Expression& command = kept_.emplace_back(std::move(*next));
            const std::string& name = command.list("a command", 1)[0].symbol("a command");
            if (name == "exit") {
                return;
            }
            try {
                obey(name, command);
            } catch (const Unhandled& theory) {
                add({.left_out = theory.what()});
            } catch (const logic::TypeError& error) {
                throw Malformed(command, error.what());
            } catch (const logic::LimitExceeded& limit) {
                throw Malformed(command, limit.what());
            }
        }
    }

private:
    struct Generic {
        const Expression* text;
        Sorts parameters;
        std::size_t horizon;
    };
    /// What `pop` goes back to.
    struct Level {
        std::size_t names = 0;
        std::size_t generics = 0;
        const Assertion* last = nullptr;
        std::size_t copies = 1;
    };

    void obey(const std::string& name, const Expression& command) {
        using Action = void (Script::*)(const Expression&);
        static const std::map<std::string_view, Action> actions = {
            {"declare-sort", &Script::declare_sort},
            {"define-sort", &Script::define_sort},
            {"declare-datatype", &Script::declare_datatype},
            {"declare-datatypes", &Script::declare_datatypes},
            {"declare-const", &Script::declare_function},
            {"declare-fun", &Script::declare_function},
            {"define-const", &Script::define_function},
            {"define-fun", &Script::define_function},
            {"define-fun-rec", &Script::define_function},
            {"define-funs-rec", &Script::define_functions},
            {"assert", &Script::assert_formula},
            {"assert-not", &Script::assert_formula},
            {"check-sat", &Script::check},
            {"check-sat-assuming", &Script::check},
            {"prove", &Script::check},
            {"push", &Script::push},
            {"pop", &Script::pop},
            {"reset", &Script::reset},
            {"reset-assertions", &Script::reset},
            {"set-option", &Script::set_option},
        };
        static constexpr auto ignored = std::to_array<std::string_view>(
            {"set-logic", "set-info", "echo", "get-assertions", "get-assignment", "get-info",
             "get-model", "get-option", "get-proof", "get-unsat-assumptions", "get-unsat-core",
             "get-value"});
        if (const auto action = actions.find(name); action != actions.end()) {
            (this->*action->second)(command);
        } else if (name == "declare-codatatypes" || name == "declare-codatatype") {
            throw Malformed(command, "codatatypes are not handled");
        } else if (!std::ranges::contains(ignored, name)) {
            throw Malformed(command.items[0], fmt::format("unknown command `{}`", name));
        }
    }

    void add(Assertion assertion) {
        assertion.earlier = last_;
        last_ = &names_.signature->assertions.emplace_back(std::move(assertion));
    }

    /// The parts of a command after its name.
    static std::vector<const Expression*> parts_of(const Expression& command, std::size_t least,
                                                   std::size_t most, std::string_view form) {
        auto parts = without_attributes(Expressions(command.items).subspan(1), least);
        if (parts.size() < least || parts.size() > most) {
            throw Malformed(command,
                            fmt::format("expected `({} {})`", command.items[0].text, form));
        }
        return parts;
    }

    /// What is within `(par (NAME...) BODY)`, or the text itself.
    const Expression& generalised(const Expression& text, Sorts& parameters) {
        if (!text.starts_with("par")) {
            return text;
        }
        parameters = names_.parameters(text.list("`(par (NAME...) BODY)`", 3, 3)[1]);
        return text.items[2];
    }

    void declare_sort(const Expression& command) {
        const auto parts = parts_of(command, 1, 2, "NAME ARITY");
        names_.declare(
            *parts[0],
            SortSymbol{.arity = parts.size() == 1 ? 0 : parts[1]->small_number("an arity")});
    }

    void define_sort(const Expression& command) {
        const auto parts = parts_of(command, 3, 3, "NAME (PARAMETER...) SORT");
        const Sorts parameters = names_.parameters(*parts[1]);
        names_.declare(*parts[0], SortSymbol{.kind = SortSymbol::Kind::Alias,
                                             .arity = parameters.size(),
                                             .parameters = parameters,
                                             .alias = names_.sort(*parts[2], parameters)});
    }

    struct DatatypeText {
        const Expression* name;
        Sorts parameters;
        Expressions constructors;
    };

    DatatypeText datatype_text(const Expression& name, const Expression& body) {
        DatatypeText text{&name};
        text.constructors = generalised(body, text.parameters).list("a list of constructors", 1);
        return text;
    }

    void declare_datatype(const Expression& command) {
        const auto parts = parts_of(command, 2, 2, "NAME (CONSTRUCTOR...)");
        declare_together({datatype_text(*parts[0], *parts[1])}, false);
    }

    void declare_datatypes(const Expression& command) {
        const auto parts = parts_of(command, 2, 2, "((NAME ARITY)...) (DATATYPE...)");
        const auto& heads = parts[0]->list("a list of sorts");
        const auto& bodies = parts[1]->list("a list of datatypes", 1);
        // Before version 2.6, the parameters came first, and each name stood with its constructors.
        const bool is_old = heads.empty() || !heads[0].is_list();
        if (!is_old && heads.size() != bodies.size()) {
            throw Malformed(*parts[1], "there must be one datatype for each sort");
        }
        std::vector<DatatypeText> texts;
        for (const Expression& body : bodies) {
            if (is_old) {
                const Expressions items = body.list("a name and its constructors", 2);
                texts.push_back({items.data(), names_.parameters(*parts[0]), items.subspan(1)});
                continue;
            }
            const auto& head = heads[texts.size()].list("`(NAME ARITY)`", 2);
            texts.push_back(datatype_text(head[0], body));
            if (head.back().small_number("an arity") != texts.back().parameters.size()) {
                throw Malformed(head.back(),
                                "the arity is not the number of the datatype's parameters");
            }
        }
        declare_together(texts, is_old);
    }

    void declare_together(const std::vector<DatatypeText>& texts, bool is_old) {
        std::vector<SortSymbol*> symbols;
        for (const DatatypeText& text : texts) {
            symbols.push_back(
                &names_.declare(*text.name, SortSymbol{.kind = SortSymbol::Kind::Data,
                                                       .arity = text.parameters.size(),
                                                       .parameters = text.parameters}));
        }
        const auto field_sort = [&](const Expression& text, const Sorts& parameters) {
            const auto own = std::ranges::find(symbols, text.text, &SortSymbol::name);
            return is_old && text.is_symbol() && own != symbols.end()
                       ? names_.sorts.make(**own, parameters)
                       : names_.sort(text, parameters);
        };
        for (const auto& [text, symbol] : std::views::zip(texts, symbols)) {
            const Sort whole = names_.sorts.make(*symbol, text.parameters);
            for (const Expression& written : text.constructors) {
                const auto items = written.is_list() ? without_attributes(written.items, 1)
                                                     : std::vector{&written};
                FunctionSymbol& made = names_.declare(
                    items.empty() ? written : *items[0],
                    FunctionSymbol{
                        FunctionSymbol::Kind::Constructor, "", text.parameters, {}, whole});
                symbol->constructors.push_back({made.name});
                for (const Expression* field : items | std::views::drop(1)) {
                    const auto& halves = field->list("`(SELECTOR SORT)`", 2);
                    made.arguments.push_back(field_sort(halves.back(), text.parameters));
                    names_.declare(halves[0], FunctionSymbol{FunctionSymbol::Kind::Selector,
                                                             "",
                                                             text.parameters,
                                                             {whole},
                                                             made.arguments.back()});
                    symbol->constructors.back().fields.emplace_back(halves[0].text,
                                                                    made.arguments.back());
                }
            }
        }
        for (const SortSymbol* symbol : symbols) { // refuses one that has no value
            names_.sorts.type_of(names_.sorts.make(*symbol, symbol->parameters));
        }
    }

    /// The arguments and the result, which TIP puts in a list of their own within `par`.
    std::vector<const Expression*> rank_of(std::span<const Expression* const> parts,
                                           bool is_constant, const Expression& whole,
                                           Sorts& parameters) {
        static const Expression nothing;
        std::vector<const Expression*> rank(parts.begin(), parts.end());
        if (rank.size() == 1 && rank[0]->starts_with("par") &&
            rank[0]->items.size() == 4) { // Why3's
            parameters = names_.parameters(rank[0]->items[1]);
            rank = {&rank[0]->items[2], &rank[0]->items[3]};
        } else if (rank.size() == 1 && rank[0]->starts_with("par")) {
            const Expression& body = generalised(*rank[0], parameters);
            rank = is_constant ? std::vector{&body} : without_attributes(body.items, 2);
        }
        if (is_constant) {
            rank.insert(rank.begin(), &nothing);
        }
        if (rank.size() != 2 || !rank[0]->is_list()) {
            throw Malformed(whole, is_constant ? "expected a name and a sort"
                                               : "expected a name, a list of arguments and a sort");
        }
        return rank;
    }

    /// Why3 puts all that follows a function's name within `par`, and no list around it.
    std::vector<const Expression*> parts_of_function(const Expression& command, std::size_t least,
                                                     std::string_view form, Sorts& parameters) {
        const auto& items = command.items;
        if (items.size() != 3 || !items[2].starts_with("par") ||
            items[2].items.size() != least + 2) {
            return parts_of(command, least, least + 1, form);
        }
        parameters = names_.parameters(items[2].items[1]);
        std::vector parts{&items[1]};
        for (const Expression& part : items[2].items | std::views::drop(2)) {
            parts.push_back(&part);
        }
        return parts;
    }

    void declare_function(const Expression& command) {
        FunctionSymbol symbol;
        const auto parts = parts_of_function(command, 2, "NAME (SORT...) SORT", symbol.parameters);
        const auto rank = rank_of(std::span(parts).subspan(1), command.starts_with("declare-const"),
                                  command, symbol.parameters);
        for (const Expression& argument : rank[0]->items) {
            symbol.arguments.push_back(names_.sort(argument, symbol.parameters));
        }
        symbol.result = names_.sort(*rank[1], symbol.parameters);
        names_.declare(*parts[0], std::move(symbol));
    }

    FunctionSymbol& declare_defined(std::span<const Expression* const> head,
                                    const Expression& whole, const Expression& body,
                                    Sorts parameters) {
        FunctionSymbol symbol{.kind = FunctionSymbol::Kind::Defined,
                              .parameters = std::move(parameters),
                              .body = &body};
        const auto rank =
            rank_of(head.subspan(1), whole.starts_with("define-const"), whole, symbol.parameters);
        std::set<std::string> taken;
        for (const Expression& argument : rank[0]->items) {
            const auto& halves = argument.list("`(NAME SORT)`", 2, 2);
            if (!taken.insert(halves[0].symbol("the name of a parameter")).second) {
                throw Malformed(halves[0], fmt::format("`{}` is bound twice", halves[0].text));
            }
            symbol.argument_names.push_back(halves[0].text);
            symbol.arguments.push_back(names_.sort(halves[1], symbol.parameters));
        }
        symbol.result = names_.sort(*rank[1], symbol.parameters);
        return names_.declare(*head[0], std::move(symbol));
    }

    void define_function(const Expression& command) {
        Sorts parameters;
        const auto parts =
            parts_of_function(command, 3, "NAME ((NAME SORT)...) SORT TERM", parameters);
        const std::size_t before = names_.declared();
        FunctionSymbol& symbol = declare_defined(std::span(parts).first(parts.size() - 1), command,
                                                 *parts.back(), parameters);
        if (command.starts_with("define-fun-rec")) {
            define_recursively({&symbol});
            return;
        }
        symbol.horizon = before;
        try {
            names_.instance(symbol, symbol.parameters);
        } catch (const Unhandled&) { // an abbreviation asserts nothing; its uses are left out
        }
    }

    void define_functions(const Expression& command) {
        const auto parts = parts_of(command, 2, 2, "(DECLARATION...) (TERM...)");
        const auto& heads = parts[0]->list("a list of declarations", 1);
        const auto& bodies =
            parts[1]->list("a term for each declaration", heads.size(), heads.size());
        std::vector<FunctionSymbol*> group;
        for (const Expression& written : heads) {
            Sorts parameters;
            const Expression& head = generalised(written, parameters);
            const auto items = without_attributes(head.items, 2);
            if (items.size() < 2) {
                throw Malformed(head, "expected `(NAME ((NAME SORT)...) SORT)`");
            }
            group.push_back(&declare_defined(items, head, bodies[group.size()], parameters));
        }
        define_recursively(group);
    }

    void define_recursively(const std::vector<FunctionSymbol*>& group) {
        for (FunctionSymbol* symbol : group) {
            symbol->group = group;
            symbol->horizon = names_.declared();
        }
        for (FunctionSymbol* symbol : group) {
            add({.defined = names_.instance(*symbol, symbol->parameters)});
        }
    }

    /// A claim about all sorts is one about sorts of which nothing is known.
    Term claim(const Expression& text) {
        Sorts parameters;
        const Expression& body = generalised(text, parameters);
        Sorts unknown;
        for (const Sort parameter : parameters) {
            unknown.push_back(names_.sorts.make(names_.sorts.add({.name = parameter->text})));
        }
        general_sorts_.append_range(unknown);
        return names_.formula(body, parameters, unknown);
    }

    void assert_formula(const Expression& command) {
        const Expression& text = *parts_of(command, 1, 1, "TERM")[0];
        if (command.starts_with("assert-not")) {
            add({.formula = logic::negation(claim(text))});
            return;
        }
        Sorts parameters;
        const Expression& body = generalised(text, parameters);
        try {
            const Term formula = names_.formula(body, parameters, parameters);
            if (parameters.empty()) {
                add({.formula = formula});
            } else {
                generics_.push_back({&body, parameters, names_.declared()});
            }
        } catch (const Unhandled& theory) {
            names_.leave_out_names(body, theory.what());
            throw;
        }
    }

    /// At the sorts that functions have been used at. Others are left out, so no model is believed.
    void instantiate(const Generic& generic) {
        constexpr std::size_t most_instances = 16;
        Sorts choices = names_.sort_arguments();
        choices.append_range(general_sorts_);
        std::size_t count = choices.empty() ? 0 : 1;
        for (std::size_t each = 0; each < generic.parameters.size(); ++each) {
            count = std::min(count * choices.size(), most_instances);
        }
        for (std::size_t number = 0; number < count; ++number) {
            Sorts arguments;
            for (std::size_t rest = number; arguments.size() < generic.parameters.size();
                 rest /= choices.size()) {
                arguments.push_back(choices[rest % choices.size()]);
            }
            add({.formula = names_.formula(*generic.text, generic.parameters, arguments,
                                           generic.horizon)});
        }
        add({.left_out = "an assertion about all sorts"});
    }

    void check(const Expression& command) {
        const Assertion* const before = last_;
        try {
            if (command.starts_with("prove")) {
                add({.formula = logic::negation(claim(*parts_of(command, 1, 1, "TERM")[0]))});
            } else if (command.starts_with("check-sat")) {
                parts_of(command, 0, 0, "");
            } else {
                for (const Expression& literal :
                     parts_of(command, 1, 1, "(TERM...)")[0]->list("a list of terms")) {
                    add({.formula = names_.formula(literal)});
                }
            }
            for (const Generic& generic : generics_) {
                instantiate(generic);
            }
        } catch (const Unhandled& theory) {
            add({.left_out = theory.what()});
        }
        names_.complete_signature();
        const int line = source_->position(command.offset).line;
        loaded_->tasks.push_back(engine::smtlib::task_of({
            .file = source_->path(),
            .kind = command.starts_with("prove") ? "prove" : "check-sat",
            .name = fmt::format("goal{}", loaded_->tasks.size() + 1),
            .line = line,
            .signature = names_.signature,
            .last = last_,
        }));
        last_ = before;
    }

    static std::size_t levels_in(const Expression& command) {
        const auto parts = parts_of(command, 0, 1, "NUMBER");
        return parts.empty() ? 1 : parts[0]->small_number("a number of levels");
    }

    void push(const Expression& command) {
        if (const std::size_t count = levels_in(command); count > 0) {
            levels_.push_back({names_.declared(), generics_.size(), last_, count});
        }
    }

    void go_back_to(const Level& level) {
        if (!declarations_are_global_) {
            names_.forget_after(level.names);
        }
        generics_.resize(level.generics);
        // What a global definition says outlives its level.
        std::vector<Assertion> lasting;
        for (const Assertion* each = last_; declarations_are_global_ && each != level.last;
             each = each->earlier) {
            if (each->defined || !each->left_out.empty()) {
                lasting.push_back(*each);
            }
        }
        last_ = level.last;
        for (const Assertion& each : lasting | std::views::reverse) {
            add(each);
        }
    }

    void pop(const Expression& command) {
        for (std::size_t count = levels_in(command); count > 0;) {
            if (levels_.empty()) {
                throw Malformed(command, "there is no level left to pop");
            }
            go_back_to(levels_.back());
            const std::size_t taken = std::min(count, levels_.back().copies);
            count -= taken;
            if ((levels_.back().copies -= taken) == 0) {
                levels_.pop_back();
            }
        }
    }

    void reset(const Expression& command) {
        parts_of(command, 0, 0, "");
        declarations_are_global_ = declarations_are_global_ && !command.starts_with("reset");
        go_back_to({});
        levels_.clear();
    }

    void set_option(const Expression& command) {
        const auto& parts = command.list("`(set-option KEYWORD VALUE)`", 2);
        if (parts[1].text == ":global-declarations" || parts[1].text == ":global-decls") {
            declarations_are_global_ = parts.back().is_word("true");
        }
    }

    SourcePtr source_;
    Loaded* loaded_;
    std::deque<Expression> kept_;
    Elaborator names_;
    const Assertion* last_ = nullptr;
    std::vector<Generic> generics_;
    Sorts general_sorts_;
    std::vector<Level> levels_;
    bool declarations_are_global_ = false;
};

} // namespace

Loaded load_script(const SourcePtr& source, const LoadOptions& /*options*/) {
    Loaded loaded;
    try {
        Script(source, loaded).read();
    } catch (const Malformed& error) {
        loaded.errors.push_back(
            Diagnostic::at(*source, source->position(error.offset), error.what()));
    }
    return loaded;
}

bool is_blank_script(const SourceFile& source) {
    return ExpressionReader(source.text()).is_at_end();
}

} // namespace uriel::frontend::smtlib
