/* semsim's own header for the FreeRTOS V11 API: message buffers. */
#ifndef FREERTOS_MESSAGE_BUFFER_H
#define FREERTOS_MESSAGE_BUFFER_H

#include "stream_buffer.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef StreamBufferHandle_t MessageBufferHandle_t;

#define xMessageBufferCreate(size) semsim_freertos_create_stream(size, 0, sbTYPE_MESSAGE_BUFFER)
#define xMessageBufferCreateStatic(size, storage, buffer)                                          \
    semsim_freertos_create_static_stream(size, 0, sbTYPE_MESSAGE_BUFFER, storage, buffer)
#define xMessageBufferGetStaticBuffers xStreamBufferGetStaticBuffers
#define xMessageBufferSend xStreamBufferSend
#define xMessageBufferSendFromISR xStreamBufferSendFromISR
#define xMessageBufferReceive xStreamBufferReceive
#define xMessageBufferReceiveFromISR xStreamBufferReceiveFromISR
#define xMessageBufferSendCompletedFromISR xStreamBufferSendCompletedFromISR
#define xMessageBufferReceiveCompletedFromISR xStreamBufferReceiveCompletedFromISR
#define xMessageBufferReset xStreamBufferReset
#define xMessageBufferResetFromISR xStreamBufferResetFromISR
#define xMessageBufferIsFull xStreamBufferIsFull
#define xMessageBufferIsEmpty xStreamBufferIsEmpty
#define xMessageBufferSpacesAvailable xStreamBufferSpacesAvailable
#define xMessageBufferSpaceAvailable xStreamBufferSpacesAvailable
#define xMessageBufferNextLengthBytes xStreamBufferNextMessageLengthBytes
#define vMessageBufferDelete vStreamBufferDelete

#ifdef __cplusplus
}
#endif

#endif
