using System.Runtime.InteropServices;

namespace IcePipeline.Networks;

internal static class NativeHeap
{
    private const int TrimThreshold = -1;
    private const int TopPad = -2;
    private const int MmapThreshold = -3;
    private const int Megabyte = 1 << 20;

    private delegate int Mallopt(int parameter, int value);

    /// <summary>
    /// glibc hands every large block back to the kernel when it is freed, so each layer of each frame would fault its
    /// pages in anew. Other C libraries have no such setting, and are left alone.
    /// </summary>
    public static void KeepFreedBlocks()
    {
        if (OperatingSystem.IsLinux() && NativeLibrary.TryLoad("libc.so.6", out var library) && NativeLibrary.TryGetExport(library, "mallopt", out var address))
        {
            var set = Marshal.GetDelegateForFunctionPointer<Mallopt>(address);
            set(MmapThreshold, 32 * Megabyte);
            set(TrimThreshold, 256 * Megabyte);
            set(TopPad, 64 * Megabyte);
        }
    }
}
