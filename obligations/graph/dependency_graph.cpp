#include "obligations/graph/dependency_graph.hpp"

#include <algorithm>
#include <unordered_map>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/depth_first_search.hpp>
#include <boost/range/iterator_range.hpp>

namespace uriel::obligations {
namespace {

/// A step has neither an obligation nor a fact.
struct Node {
    ObligationPtr obligation;
    FactPtr fact;
    std::shared_ptr<const Verdict> verdict; ///< of an obligation
    Outcome outcome = Outcome::Unproved;
};

/// An edge leads from a node to one that it depends on.
using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, Node>;
using Vertex = Graph::vertex_descriptor;

/// Gives each node its outcome after all that it depends on have theirs.
class Settler : public boost::default_dfs_visitor {
public:
    Settler(Graph& graph, std::vector<Vertex>& path) : graph_(&graph), path_(&path) {}

    void discover_vertex(Vertex vertex, const Graph& /*graph*/) { path_->push_back(vertex); }

    void back_edge(Graph::edge_descriptor edge, const Graph& graph) {
        std::string first;
        std::string chain;
        const Vertex start = boost::target(edge, graph);
        for (auto at = std::find(path_->begin(), path_->end(), start); at != path_->end(); ++at) {
            if (const FactPtr& fact = graph[*at].fact) {
                first = first.empty() ? fact->name : first;
                chain += fact->name + " leans on ";
            }
        }
        throw CircularProof("the proof is circular: " + chain + first);
    }

    void finish_vertex(Vertex vertex, const Graph& graph) {
        path_->pop_back();
        bool all_proved = true;
        bool any_refuted = false;
        for (const Vertex needed : boost::make_iterator_range(adjacent_vertices(vertex, graph))) {
            all_proved = all_proved && graph[needed].outcome == Outcome::Proved;
            any_refuted = any_refuted || graph[needed].outcome == Outcome::Refuted;
        }
        Node& node = (*graph_)[vertex];
        node.outcome = all_proved ? Outcome::Proved : Outcome::Unproved;
        // A false fact spoils a proof that leans on it, but says nothing against the claim.
        if (node.obligation ? node.verdict->outcome != Outcome::Proved : any_refuted) {
            node.outcome = node.obligation ? node.verdict->outcome : Outcome::Refuted;
        }
    }

private:
    Graph* graph_;
    std::vector<Vertex>* path_;
};

} // namespace

class DependencyGraph::State {
public:
    Graph graph;
    std::vector<FactPtr> facts;

    [[nodiscard]] const Node& node(const void* subject) const {
        return graph[vertices_.at(subject)];
    }

    void link(Vertex from, const Owed& owed) {
        for (const ObligationPtr& obligation : owed) {
            boost::add_edge(from, vertex(obligation.get(), {.obligation = obligation}), graph);
        }
    }

    void expand(Vertex from, const Decide& decide) {
        if (const FactPtr fact = graph[from].fact) {
            facts.push_back(fact);
            link(from, fact->owes);
            return;
        }
        Verdict verdict = decide(graph[from].obligation);
        for (const FactPtr& fact : verdict.leans_on) {
            boost::add_edge(from, vertex(fact.get(), {.fact = fact}), graph);
        }
        graph[from].verdict = std::make_shared<const Verdict>(std::move(verdict));
    }

private:
    Vertex vertex(const void* subject, const Node& node) {
        const auto [entry, is_new] = vertices_.try_emplace(subject);
        if (is_new) {
            entry->second = boost::add_vertex(node, graph);
        }
        return entry->second;
    }

    std::unordered_map<const void*, Vertex> vertices_;
};

DependencyGraph::DependencyGraph(const std::vector<Owed>& steps, const Decide& decide)
    : state_(std::make_unique<State>()) {
    Graph& graph = state_->graph;
    while (boost::num_vertices(graph) < steps.size()) {
        boost::add_vertex(graph);
    }
    for (Vertex step = 0; step < steps.size(); ++step) {
        state_->link(step, steps[step]);
    }
    for (Vertex next = steps.size(); next < boost::num_vertices(graph); ++next) {
        state_->expand(next, decide);
    }
    std::vector<Vertex> path;
    boost::depth_first_search(graph, boost::visitor(Settler(graph, path)));
}

DependencyGraph::~DependencyGraph() = default;

Outcome DependencyGraph::step_outcome(std::size_t step) const {
    return state_->graph[step].outcome;
}

Outcome DependencyGraph::outcome(const ObligationPtr& obligation) const {
    return state_->node(obligation.get()).outcome;
}

Outcome DependencyGraph::outcome(const FactPtr& fact) const {
    return state_->node(fact.get()).outcome;
}

const Verdict& DependencyGraph::verdict(const ObligationPtr& obligation) const {
    return *state_->node(obligation.get()).verdict;
}

const std::vector<FactPtr>& DependencyGraph::facts() const {
    return state_->facts;
}

} // namespace uriel::obligations
