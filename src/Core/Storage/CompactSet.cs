using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace IcePipeline.Storage;

/// <summary>A set of strings that keeps a 64-bit hash of each. Among a million, a lookup is wrong once in 10^13.</summary>
internal sealed class CompactSet
{
    private readonly HashSet<ulong> hashes = [];

    public void Add(string text) => hashes.Add(Hash(text));

    public bool Contains(string text) => hashes.Contains(Hash(text));

    private static ulong Hash(string text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()));
}
