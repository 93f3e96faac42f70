#include "kernel/heap.h"

static void attach(heap_node **link, heap_node *node)
{
    *link = node;
    if (node)
        node->link = link;
}

// The result's `sibling` and `link` are left for the caller to set.
static heap_node *meld(heap_node *one, heap_node *other)
{
    bool swapped = heap_precedes(other, one);
    heap_node *parent = swapped ? other : one;
    heap_node *child = swapped ? one : other;
    attach(&child->sibling, parent->child);
    attach(&parent->child, child);
    return parent;
}

static heap_node *meld_siblings(heap_node *next)
{
    heap_node *pairs = NULL;
    while (next) {
        heap_node *pair = next;
        heap_node *second = pair->sibling;
        next = second ? second->sibling : NULL;
        if (second)
            pair = meld(pair, second);
        pair->sibling = pairs;
        pairs = pair;
    }
    heap_node *root = NULL;
    while (pairs) {
        heap_node *pair = pairs;
        pairs = pair->sibling;
        root = root ? meld(root, pair) : pair;
    }
    return root;
}

static void add_tree(heap *into, heap_node *tree)
{
    heap_node *root = into->first ? meld(into->first, tree) : tree;
    root->sibling = NULL;
    attach(&into->first, root);
    into->is_branched = true;
}

void heap_insert(heap *into, heap_node *node, int64_t key, uint64_t order)
{
    node->key = key;
    node->order = order;
    if (++into->count > HEAP_MOST_IN_CHAIN || into->is_branched) {
        node->child = NULL;
        add_tree(into, node);
        return;
    }
    heap_node **link = &into->first;
    while (*link && heap_precedes(*link, node))
        link = &(*link)->child;
    node->sibling = NULL;
    attach(&node->child, *link);
    attach(link, node);
}

static void cut_out(heap *from, const heap_node *node)
{
    attach(node->link, node->sibling);
    if (node->child)
        add_tree(from, meld_siblings(node->child));
    from->is_branched = from->count > 1;
}

void heap_remove(heap *from, heap_node *node)
{
    from->count--;
    if (from->is_branched)
        cut_out(from, node);
    else
        attach(node->link, node->child);
    node->link = NULL;
}
