// Pools of equal blocks, for both versions of CMSIS-RTOS. Only v2 can wait for a block.
#include "kernel/api/cmsis/private.h"

struct os_pool_cb {
    uint8_t *blocks;
    bool *is_used;
    uint32_t count, block_size;
    size_t stride;
    const char *name;
    SemaphoreHandle_t free_blocks; // v2 alone
};

static size_t round_up(uint32_t size, size_t unit)
{
    return (size + unit - 1) / unit * unit;
}

static osPoolId new_pool(uint32_t count, uint32_t block_size, void *memory)
{
    osPoolId pool = board_keep(sizeof *pool);
    size_t stride = round_up(block_size, sizeof(uint32_t));
    *pool = (struct os_pool_cb){.blocks = memory ? memory : board_keep(count * stride),
                                .is_used = board_keep(count * sizeof(bool)),
                                .count = count,
                                .block_size = block_size,
                                .stride = stride};
    return pool;
}

osPoolId osPoolCreate(const osPoolDef_t *pool_def)
{
    return new_pool(pool_def->pool_sz, pool_def->item_sz, NULL);
}

void *osPoolAlloc(osPoolId pool_id)
{
    board_enter(CALL_TIMED);
    api_require(pool_id != NULL, "a pool must be created before it is used");
    for (uint32_t index = 0; index < pool_id->count; index++) {
        if (!pool_id->is_used[index]) {
            pool_id->is_used[index] = true;
            return pool_id->blocks + index * pool_id->stride;
        }
    }
    return NULL;
}

void *osPoolCAlloc(osPoolId pool_id)
{
    void *block = osPoolAlloc(pool_id);
    return block ? __builtin_memset(block, 0, pool_id->block_size) : NULL;
}

osStatus osPoolFree(osPoolId pool_id, void *block)
{
    size_t offset = pool_id ? (uintptr_t)block - (uintptr_t)pool_id->blocks : 0;
    if (!pool_id || offset % pool_id->stride || offset / pool_id->stride >= pool_id->count)
        return semsim_v1_osErrorParameter;
    pool_id->is_used[offset / pool_id->stride] = false;
    return semsim_v1_osOK;
}

osMemoryPoolId_t osMemoryPoolNew(uint32_t block_count, uint32_t block_size,
                                 const osMemoryPoolAttr_t *attr)
{
    osMemoryPoolAttr_t asked = attr ? *attr : (osMemoryPoolAttr_t){0};
    size_t bytes = block_count * round_up(block_size, sizeof(uint32_t));
    if (cmsis_is_isr() || bytes == 0 || !cmsis_fits(asked.mp_mem, asked.mp_size, bytes))
        return NULL;
    osPoolId pool = new_pool(block_count, block_size, asked.mp_mem);
    pool->name = asked.name;
    pool->free_blocks = cmsis_named(xSemaphoreCreateCounting(block_count, block_count),
                                    asked.name ? asked.name : "pool");
    return pool;
}

// NULL if there is no such pool, or it has been deleted.
static osPoolId find(osMemoryPoolId_t id)
{
    osPoolId pool = id;
    return pool && pool->free_blocks ? pool : NULL;
}

const char *osMemoryPoolGetName(osMemoryPoolId_t mp_id)
{
    return find(mp_id) ? find(mp_id)->name : NULL;
}

void *osMemoryPoolAlloc(osMemoryPoolId_t mp_id, uint32_t timeout)
{
    osPoolId pool = find(mp_id);
    return pool && osSemaphoreAcquire(pool->free_blocks, timeout) == osOK ? osPoolAlloc(pool)
                                                                          : NULL;
}

osStatus_t osMemoryPoolFree(osMemoryPoolId_t mp_id, void *block)
{
    if (mp_id && !find(mp_id))
        return osErrorResource;
    if (osPoolFree(mp_id, block) != semsim_v1_osOK)
        return osErrorParameter;
    return osSemaphoreRelease(find(mp_id)->free_blocks);
}

uint32_t osMemoryPoolGetCapacity(osMemoryPoolId_t mp_id)
{
    return find(mp_id) ? find(mp_id)->count : 0;
}

uint32_t osMemoryPoolGetBlockSize(osMemoryPoolId_t mp_id)
{
    return find(mp_id) ? find(mp_id)->block_size : 0;
}

uint32_t osMemoryPoolGetSpace(osMemoryPoolId_t mp_id)
{
    return find(mp_id) ? osSemaphoreGetCount(find(mp_id)->free_blocks) : 0;
}

uint32_t osMemoryPoolGetCount(osMemoryPoolId_t mp_id)
{
    return osMemoryPoolGetCapacity(mp_id) - osMemoryPoolGetSpace(mp_id);
}

osStatus_t osMemoryPoolDelete(osMemoryPoolId_t mp_id)
{
    osPoolId pool = find(mp_id);
    osStatus_t status = osSemaphoreDelete(pool ? pool->free_blocks : NULL);
    if (pool && status == osOK)
        pool->free_blocks = NULL;
    return status;
}
