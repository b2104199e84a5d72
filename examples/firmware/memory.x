/* A modest part. QEMU's mps2-an386 board has memory at both addresses, and more of it. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 256K
  RAM   : ORIGIN = 0x20000000, LENGTH = 64K
}
