using System.Runtime.InteropServices;
using System.Text;

namespace IcePipeline.Formats.Hdf5;

/// <summary>An attribute to write: its name, its encoded type and its bytes. With no dimensions it is a scalar.</summary>
internal sealed record Hdf5Attribute(string Name, byte[] Type, long[] Dimensions, byte[] Data)
{
    public static Hdf5Attribute Text(string name, string text, bool terminated = true)
    {
        var letters = Encoding.UTF8.GetBytes(terminated ? text + '\0' : text);
        return new(name, [0x13, 0, 0, 0, .. Hdf5Messages.Bytes(letters.Length)], [], letters);
    }

    public static Hdf5Attribute Number<T>(string name, T value)
        where T : unmanaged => new(name, Hdf5Messages.Datatype<T>(), [], Hdf5Messages.Bytes(value));
}

/// <summary>Object header messages, as section IV.A.2 of the HDF5 File Format Specification lays them out.</summary>
internal static class Hdf5Messages
{
    public const long Undefined = -1;
    public const int DeflateLevel = 2;

    /// <summary>A sequence of any length, of object references.</summary>
    public static byte[] ReferenceListType => [0x19, 0, 0, 0, .. Bytes(16), 0x17, 0, 0, 0, .. Bytes(8)];

    public static byte[] Bytes<T>(params ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values).ToArray();

    public static byte[] Datatype<T>()
        where T : unmanaged => default(T) switch
        {
            double => [0x11, 0x20, 63, 0, .. Bytes(8), 0, 0, 64, 0, 52, 11, 0, 52, .. Bytes(1023)],
            float => [0x11, 0x20, 31, 0, .. Bytes(4), 0, 0, 32, 0, 23, 8, 0, 23, .. Bytes(127)],
            int => [0x10, 0x08, 0, 0, .. Bytes(4), 0, 0, 32, 0],
            short => [0x10, 0x08, 0, 0, .. Bytes(2), 0, 0, 16, 0],
            sbyte => [0x10, 0x08, 0, 0, .. Bytes(1), 0, 0, 8, 0],

            // One letter of text, which NetCDF calls char.
            byte => [0x13, 0, 0, 0, .. Bytes(1)],
            char => [0x10, 0, 0, 0, .. Bytes(2), 0, 0, 16, 0],
            _ => throw new NotSupportedException($"{typeof(T)} cannot be written to HDF5."),
        };

    /// <summary>Dataspace, datatype, no fill value, and contiguous layout.</summary>
    public static byte[][] Dataset(byte[] type, long[] dimensions, long address, long length) =>
        [Message(0x01, Dataspace(dimensions)), Message(0x03, type), Message(0x05, [2, 2, 2, 0]), Message(0x08, [3, 1, .. Bytes(address, length)])];

    /// <summary>The same for chunks that are shuffled and deflated.</summary>
    /// <param name="chunk">A chunk's dimensions, and last the bytes of one value.</param>
    public static byte[][] ChunkedDataset(byte[] type, long[] dimensions, long indexAddress, int[] chunk) =>
    [
        Message(0x01, Dataspace(dimensions)), Message(0x03, type), Message(0x05, [2, 3, 2, 0]),
        Message(0x0b, [1, 2, .. new byte[6], .. Bytes<ushort>(2, 0, 1, 1), .. Bytes(chunk[^1], 0), .. Bytes<ushort>(1, 0, 1, 1), .. Bytes(DeflateLevel, 0)]),
        Message(0x08, [3, 2, (byte)chunk.Length, .. Bytes(indexAddress), .. Bytes<int>(chunk)]),
    ];

    /// <summary>Link info, group info, and a hard link for each member.</summary>
    public static byte[][] Group(IEnumerable<(string Name, long Address)> members) =>
    [
        Message(0x02, [0, 0, .. Bytes(Undefined, Undefined)]),
        Message(0x0a, [0, 0]),
        .. members.Select(member => Message(0x06, [1, 0, checked((byte)member.Name.Length), .. Encoding.ASCII.GetBytes(member.Name), .. Bytes(member.Address)])),
    ];

    public static byte[] Attribute(Hdf5Attribute attribute)
    {
        var (name, space) = (Encoding.ASCII.GetBytes(attribute.Name + '\0'), Dataspace(attribute.Dimensions));
        return Message(0x0c, [1, 0, .. Bytes((ushort)name.Length, (ushort)attribute.Type.Length, (ushort)space.Length), .. Padded(name), .. Padded(attribute.Type), .. space, .. attribute.Data]);
    }

    private static byte[] Dataspace(long[] dimensions) => [1, (byte)dimensions.Length, .. new byte[6], .. Bytes<long>(dimensions)];

    private static byte[] Message(ushort type, byte[] body) => [.. Bytes(type, checked((ushort)Padded(body).Length)), .. Bytes(0), .. Padded(body)];

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 7]];
}
