/* semsim's own header for ESP-IDF: logging. */
#ifndef SEMSIM_ESP_LOG_H
#define SEMSIM_ESP_LOG_H

#include "esp_system.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    ESP_LOG_NONE,
    ESP_LOG_ERROR,
    ESP_LOG_WARN,
    ESP_LOG_INFO,
    ESP_LOG_DEBUG,
    ESP_LOG_VERBOSE
} esp_log_level_t;

void esp_log_level_set(const char *tag, esp_log_level_t level);
uint32_t esp_log_timestamp(void);

/* As on the board, %ld and %lu print 32 bits. */
void semsim_espidf_log(esp_log_level_t, int semsim_default, const char *, const char *, ...);

#ifndef LOG_LOCAL_LEVEL
#define LOG_LOCAL_LEVEL CONFIG_LOG_MAXIMUM_LEVEL
#endif

#define ESP_LOG_LEVEL(level, tag, ...)                                                             \
    semsim_espidf_log(level, CONFIG_LOG_DEFAULT_LEVEL, tag, __VA_ARGS__)
#define ESP_LOG_LEVEL_LOCAL(level, tag, ...)                                                       \
    ((int)(level) <= (int)(LOG_LOCAL_LEVEL) ? ESP_LOG_LEVEL(level, tag, __VA_ARGS__) : (void)0)
#define ESP_LOGE(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_ERROR, __VA_ARGS__)
#define ESP_LOGW(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_WARN, __VA_ARGS__)
#define ESP_LOGI(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_INFO, __VA_ARGS__)
#define ESP_LOGD(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_DEBUG, __VA_ARGS__)
#define ESP_LOGV(...) ESP_LOG_LEVEL_LOCAL(ESP_LOG_VERBOSE, __VA_ARGS__)
#define ESP_EARLY_LOGE ESP_LOGE
#define ESP_EARLY_LOGW ESP_LOGW
#define ESP_EARLY_LOGI ESP_LOGI
#define ESP_EARLY_LOGD ESP_LOGD
#define ESP_EARLY_LOGV ESP_LOGV
#define ESP_DRAM_LOGE ESP_LOGE
#define ESP_DRAM_LOGW ESP_LOGW
#define ESP_DRAM_LOGI ESP_LOGI
#define ESP_DRAM_LOGD ESP_LOGD
#define ESP_DRAM_LOGV ESP_LOGV

#ifdef __cplusplus
}
#endif

#endif
