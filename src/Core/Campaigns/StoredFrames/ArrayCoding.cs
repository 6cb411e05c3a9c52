using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IcePipeline.Campaigns.StoredFrames;

/// <summary>Arrays and optional values in a binary stream. Numbers keep every bit, in the little-endian order of all supported machines.</summary>
internal static class ArrayCoding
{
    public static void WriteArray<T>(this BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadCount(Unsafe.SizeOf<T>())];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteOptional<T>(this BinaryWriter writer, T? value, Action<T> write)
        where T : class
    {
        writer.Write(value is not null);
        if (value is not null)
        {
            write(value);
        }
    }

    public static T? ReadOptional<T>(this BinaryReader reader, Func<T> read)
        where T : class => reader.ReadBoolean() ? read() : null;

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyList<T> values, Action<T> write)
    {
        writer.Write(values.Count);
        foreach (var value in values)
        {
            write(value);
        }
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read) => [.. Enumerable.Range(0, reader.ReadCount(1)).Select(_ => read())];

    private static int ReadCount(this BinaryReader reader, long bytesEach) =>
        reader.ReadInt32() is >= 0 and var count && count * bytesEach <= reader.BaseStream.Length - reader.BaseStream.Position ? count : throw new EndOfStreamException();
}
