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
    bool swapped = other->key < one->key || (other->key == one->key && other->order < one->order);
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
