package cli

import (
	"syscall"
	"unsafe"
)

// adviseHugePages asks for huge pages for block and for the extra bytes after
// it. That changes no contents, and where it fails nothing is lost.
func adviseHugePages(block []byte, extra int) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, uintptr(unsafe.Pointer(&block[0])), uintptr(len(block)+extra), syscall.MADV_HUGEPAGE)
}
