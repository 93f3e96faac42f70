#include "kernel/heap.h"

static bool precedes(const heap_node *one, const heap_node *other)
{
    return one->key < other->key || (one->key == other->key && one->order < other->order);
}

static void attach(heap_node **link, heap_node *node)
{
    *link = node;
    if (node)
        node->link = link;
}

// Joins two trees under the smaller root. The caller sets the result's `sibling` and `link`.
static heap_node *meld(heap_node *one, heap_node *other)
{
    bool swapped = precedes(other, one);
    heap_node *parent = swapped ? other : one;
    heap_node *child = swapped ? one : other;
    attach(&child->sibling, parent->child);
    attach(&parent->child, child);
    return parent;
}

// Joins a list of trees into one: first in pairs, and then the pairs from last to first.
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
}

void heap_insert(heap *into, heap_node *node, int64_t key, uint64_t order)
{
    node->key = key;
    node->order = order;
    node->child = NULL;
    add_tree(into, node);
}

void heap_remove(heap *from, heap_node *node)
{
    attach(node->link, node->sibling);
    node->link = NULL;
    if (node->child)
        add_tree(from, meld_siblings(node->child));
}
