using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Json;
using IcePipeline.Common;

namespace IcePipeline.Formats.Weights;

/// <summary>An array of numbers with a shape, apart from any device.</summary>
internal sealed record Weight(long[] Shape, float[] Values);

/// <summary>The safetensors format, without Torch, so that a client can read a model's card and check its weights.</summary>
internal sealed record Safetensors(IReadOnlyDictionary<string, Weight> Weights, IReadOnlyDictionary<string, string> Metadata)
{
    private const string MetadataKey = "__metadata__";

    public static bool Recognises(ReadOnlySpan<byte> bytes) => bytes.Length > 9 && bytes[8] == '{' && BinaryPrimitives.ReadUInt64LittleEndian(bytes) < 100_000_000;

    /// <summary>Reads the floating-point tensors, as single precision.</summary>
    public static Safetensors Read(string name, byte[] bytes)
    {
        if (!Recognises(bytes))
        {
            throw new UnusableInputException($"{name}: not a safetensors file.");
        }

        try
        {
            var headerLength = BinaryPrimitives.ReadInt32LittleEndian(bytes);
            using var header = JsonDocument.Parse(bytes.AsMemory(8, headerLength));
            var (weights, metadata) = (new Dictionary<string, Weight>(), new Dictionary<string, string>());
            var unread = (long)bytes.Length;
            foreach (var entry in header.RootElement.EnumerateObject())
            {
                if (entry.NameEquals(MetadataKey))
                {
                    metadata = entry.Value.Deserialize<Dictionary<string, string>>() ?? [];
                    continue;
                }

                var offsets = entry.Value.GetProperty("data_offsets");
                var data = bytes.AsSpan(8 + headerLength)[offsets[0].GetInt32()..offsets[1].GetInt32()];
                ArgumentOutOfRangeException.ThrowIfNegative(unread -= data.Length);
                if (Decode(entry.Value.GetProperty("dtype").GetString(), data) is { } values)
                {
                    long[] shape = [.. entry.Value.GetProperty("shape").EnumerateArray().Select(size => size.GetInt64())];
                    ArgumentOutOfRangeException.ThrowIfNotEqual(shape.Aggregate(1L, (count, size) => count * size), values.Length);
                    weights[entry.Name] = new Weight(shape, values);
                }
            }

            return new Safetensors(weights, metadata);
        }
        catch (Exception fault) when (fault is JsonException or ArgumentException or InvalidOperationException or KeyNotFoundException or FormatException or IndexOutOfRangeException)
        {
            throw new UnusableInputException($"{name}: the safetensors file is truncated or damaged.", fault);
        }
    }

    /// <summary>The same contents always give the same bytes, since a model is named by their digest.</summary>
    public byte[] ToBytes()
    {
        var weights = Weights.OrderBy(entry => entry.Key, StringComparer.Ordinal).ToArray();
        var header = new OrderedDictionary<string, object> { [MetadataKey] = new SortedDictionary<string, string>(Metadata.ToDictionary(), StringComparer.Ordinal) };
        long offset = 0;
        foreach (var (name, weight) in weights)
        {
            header[name] = new { dtype = "F32", shape = weight.Shape, data_offsets = new[] { offset, offset += sizeof(float) * (long)weight.Values.Length } };
        }

        var json = JsonSerializer.SerializeToUtf8Bytes(header);
        var padding = -json.Length & 7;
        using var stream = new MemoryStream();
        stream.Write(BitConverter.GetBytes((long)json.Length + padding));
        stream.Write(json);
        stream.Write("       "u8[..padding]);
        foreach (var (_, weight) in weights)
        {
            stream.Write(MemoryMarshal.AsBytes(weight.Values.AsSpan()));
        }

        return stream.ToArray();
    }

    /// <summary>Null for a type that is not floating-point.</summary>
    public static float[]? Decode(string? type, ReadOnlySpan<byte> data) => type switch
    {
        "F32" => MemoryMarshal.Cast<byte, float>(data).ToArray(),
        "F64" => Array.ConvertAll(MemoryMarshal.Cast<byte, double>(data).ToArray(), value => (float)value),
        "F16" => Array.ConvertAll(MemoryMarshal.Cast<byte, Half>(data).ToArray(), value => (float)value),
        "BF16" => Array.ConvertAll(MemoryMarshal.Cast<byte, ushort>(data).ToArray(), bits => BitConverter.Int32BitsToSingle(bits << 16)),
        _ => null,
    };
}
