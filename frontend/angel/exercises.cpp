// The items `exercise` and `solution`.
#include "frontend/angel/exercises.hpp"

#include "frontend/angel/file_reader.hpp"
#include "frontend/angel/steps.hpp"
#include "frontend/angel/uses.hpp"

#include <algorithm>
#include <cstdlib>

#include <fmt/format.h>

namespace uriel::frontend::angel {
namespace {

using engine::syntax::Error;
using engine::syntax::Space;
using engine::syntax::Symbol;
using engine::syntax::WholeItem;

/// What the name of an exercise stands for.
struct NamedExercise {
    std::shared_ptr<const engine::Exercise> exercise;
    std::vector<std::function<void(Environment&)>> declarations; ///< its own
};

const NamedExercise* as_exercise(const Symbol* symbol) {
    const WholeItem* item = symbol != nullptr ? symbol->as<WholeItem>() : nullptr;
    return item != nullptr ? std::any_cast<NamedExercise>(&item->value) : nullptr;
}

std::vector<std::string> exercise_names(const engine::syntax::Names& names) {
    std::vector<std::string> all = names.all(Space::Item);
    std::erase_if(all, [&](const std::string& name) {
        return as_exercise(names.find(Space::Item, name)) == nullptr;
    });
    return all;
}

const NamedExercise& exercise_named(const Node& name, const engine::syntax::Names& names) {
    const Symbol* symbol = names.find(Space::Item, name.text);
    if (const NamedExercise* named = as_exercise(symbol)) {
        return *named;
    }
    if (symbol != nullptr && symbol->as<engine::syntax::Undetermined>() != nullptr) {
        throw engine::syntax::Undetermined();
    }
    const std::vector<std::string> known = exercise_names(names);
    throw Error(name.place, engine::syntax::unknown("exercise", name.text, known) +
                                (known.empty() ? ": import the file that sets it" : ""));
}

class ExerciseReader {
public:
    ExerciseReader(ItemContext& context, const Node& name)
        : context_(context), parser_(context.parser()), local_(context.environment()),
          steps_(context, *development_) {
        development_->name = name.text;
        development_->vacuity = context.vacuity();
        development_->storage = context.storage();
    }

    NamedExercise read(Place start) {
        add([written = read_type_parameters(parser_)](Environment& each) {
            declare_type_parameters(written, each);
        });
        while (!parser_.at("end") && !steps_.at_next_item()) {
            steps_.read_line([&] { read_line(); });
        }
        if (!parser_.accept("end")) {
            parser_.fail_missing(fmt::format("the `end` of exercise `{}`", development_->name));
        }
        if (!steps_.has_started() && !steps_.is_damaged()) {
            throw Error(start, fmt::format("exercise `{}` has no `spec`", development_->name));
        }
        development_->place = parser_.since(start);
        exercise_.development = development_;
        exercise_.file = canonical_path(context_.source()->path());
        return {std::make_shared<const engine::Exercise>(exercise_), declarations_};
    }

private:
    void add(std::function<void(Environment&)> declaration) {
        declaration(local_);
        declarations_.push_back(std::move(declaration));
    }

    void read_line() {
        if (steps_.has_started()) {
            throw Error(parser_.peek().place,
                        "an exercise ends with its `spec`: steps belong in a `solution`");
        }
        if (parser_.accept("marks")) {
            read_marks();
        } else if (parser_.accept("holes")) {
            parser_.expect("allowed");
            exercise_.allows_holes = true;
        } else if (parser_.accept("no")) {
            parser_.expect("library");
            exercise_.allows_library = false;
        } else if (parser_.accept("code")) {
            parser_.expect("uses");
            read_functions();
        } else if (parser_.at("spec")) {
            read_specification(context_, steps_, local_, *development_);
        } else if (parser_.at("uses")) {
            for (const Use& use : read_used_names(parser_, local_)) {
                add([use](Environment& each) {
                    use_module(each, use.module, *use.named, use.name);
                });
            }
        } else if (!read_local(context_, local_, development_->vacuity, declarations_)) {
            parser_.fail(
                "`marks`, `code uses`, `holes allowed`, `no library`, `const`, `var` or `spec`");
        }
        parser_.accept(";");
    }

    void read_marks() {
        constexpr double most_marks = 1e6;
        if (parser_.peek().kind != TokenKind::Number) {
            parser_.fail("a number of marks");
        }
        const Token& number = parser_.take();
        exercise_.marks = std::strtod(number.text.c_str(), nullptr);
        if (exercise_.marks > most_marks) {
            throw Error(number.place, "an exercise has at most a million marks");
        }
    }

    void read_functions() {
        do {
            const Node name = parser_.name("a function's name");
            const Symbol* symbol = local_.names.find(Space::Function, name.text);
            if (symbol == nullptr) {
                throw Error(name.place, engine::syntax::unknown("function", name.text,
                                                                local_.names.all(Space::Function)) +
                                            " (the built-in ones need not be listed)");
            }
            if (const auto* function = symbol->as<const logic::Function*>()) {
                exercise_.code_uses.insert(*function);
            }
        } while (parser_.accept(","));
    }

    ItemContext& context_;
    Parser& parser_;
    Environment local_;
    std::shared_ptr<engine::Development> development_ = std::make_shared<engine::Development>();
    StepReader steps_;
    engine::Exercise exercise_;
    std::vector<std::function<void(Environment&)>> declarations_;
};

/// The environment at the solution, with the exercise's own declarations. The specification was
/// read in the exercise's file, so no name that is declared here can change its meaning.
Environment inside(const NamedExercise& named, const Node& name, Environment local) {
    try {
        for (const auto& declare : named.declarations) {
            declare(local);
        }
    } catch (const Error& clash) {
        throw Error(name.place,
                    fmt::format("a name of the exercise is taken in this file: {}", clash.what()));
    }
    return local;
}

engine::Task task_of_solution(const std::shared_ptr<const engine::Development>& development,
                              const std::shared_ptr<const engine::Exercise>& exercise,
                              const SourcePtr& source) {
    engine::Task task = development_task(development, source);
    task.derive = [own = deriver_of(development, source), exercise](obligations::Prover& prover) {
        engine::DerivedPart derived = own(prover);
        derived.item.kind = "solution";
        engine::require_modules(derived.item, derived.body.scope, prover);
        engine::enforce_rules(*exercise, derived.item, derived.body, prover);
        return std::move(derived.item);
    };
    return task;
}

void add_imports(const Exports& file, std::set<std::string>& paths) {
    if (paths.insert(canonical_path(file.path)).second) {
        for (const auto* imports : {&file.imports, &file.qualified_imports}) {
            for (const Exports* imported : *imports) {
                add_imports(*imported, paths);
            }
        }
    }
}

} // namespace

void FileReader::read_exercise() {
    declares_soundly_ = true;
    const std::size_t faults = reading_.faults;
    const Place start = parser_.take().place;
    const Node name = item_name();
    std::optional<NamedExercise> named;
    try {
        named = ExerciseReader(*this, name).read(start);
    } catch (...) {
        declare(Space::Item, name, {});
        throw;
    }
    declare(Space::Item, name, reading_.faults > faults ? Symbol() : Symbol{WholeItem{*named}});
    const std::shared_ptr<const engine::Development> development = named->exercise->development;
    set_value(development);
    if (role_ == FileRole::Main) {
        add_task({name.text, start.line, [development](obligations::Prover& prover) {
                      engine::Item item = engine::derive(*development, prover).item;
                      item.kind = "exercise";
                      item.incomplete = "it is an exercise, which a `solution` completes";
                      return item;
                  }});
    }
}

void FileReader::read_solution() {
    declares_soundly_ = true;
    const Place start = parser_.take().place;
    const Node name = item_name();
    const NamedExercise named = exercise_named(name, environment_.names);
    const Environment local = inside(named, name, environment_);

    const auto development = std::make_shared<engine::Development>(*named.exercise->development);
    development->name = name.text;
    development->storage = storage();
    development->search = search();
    development->search.is_allowed = named.exercise->allows_holes;
    StepReader steps(*this, *development);
    steps.start(local, local);
    while (!parser_.at("end") && !steps.at_next_item()) {
        steps.read_line([&] {
            if (!steps.at_step()) {
                throw Error(parser_.peek().place,
                            "a solution has only steps and `let`s: the rest is the exercise's");
            }
            steps.read_step_or_let();
        });
    }
    development->place = parser_.since(start);
    set_value(std::shared_ptr<const engine::Development>(development));
    if (!parser_.accept("end")) {
        parser_.fail_missing(fmt::format("the `end` of solution `{}`", name.text));
    }
    development->place = parser_.since(start);
    if (role_ != FileRole::Main) {
        return;
    }
    std::set<std::string> believed;
    add_imports(reading_.files.at(named.exercise->file), believed);
    if (std::ranges::any_of(reading_.files, [&](const auto& file) {
            return file.second.assumes && !believed.contains(file.first);
        })) {
        reading_.doubted.emplace_back(start.begin, std::move(believed));
    }
    add_task(task_of_solution(development, named.exercise, source_));
}

std::vector<std::shared_ptr<const engine::Exercise>> exercises_of(const Module& module) {
    std::vector<std::shared_ptr<const engine::Exercise>> all;
    const engine::syntax::Names& names = module.environment.names;
    for (const std::string& name : exercise_names(names)) {
        const auto& exercise = as_exercise(names.find(Space::Item, name))->exercise;
        if (!std::ranges::contains(all, exercise)) {
            all.push_back(exercise);
        }
    }
    std::ranges::sort(all, {}, [](const auto& each) {
        return std::pair(each->file, each->development->place.begin);
    });
    return all;
}

std::shared_ptr<const engine::Exercise> answered_by(const NamedItem& item, const Module& module) {
    const NamedExercise* named = as_exercise(module.environment.names.find(Space::Item, item.name));
    return item.kind == "solution" && named != nullptr ? named->exercise : nullptr;
}

} // namespace uriel::frontend::angel
