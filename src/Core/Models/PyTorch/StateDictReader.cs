using System.IO.Compression;
using System.Text;
using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Weights;

namespace IcePipeline.Models.PyTorch;

/// <summary>Reads the floating-point tensors that <c>torch.save</c> wrote, in its zip form or that of before PyTorch 1.6.</summary>
internal static class StateDictReader
{
    /// <summary>The record of a zip file that holds a model's card. PyTorch passes over it.</summary>
    public const string CardRecord = "icepipe.json";

    private const long MaxNumbers = 1L << 28;

    private static readonly string[] Wrappers = ["state_dict", "model_state_dict", "model", "net"];

    private static readonly Dictionary<string, (string Type, int Bytes)> Storages = new()
    {
        ["torch.FloatStorage"] = ("F32", 4),
        ["torch.DoubleStorage"] = ("F64", 8),
        ["torch.HalfStorage"] = ("F16", 2),
        ["torch.BFloat16Storage"] = ("BF16", 2),
        ["torch.LongStorage"] = ("I64", 8),
        ["torch.IntStorage"] = ("I32", 4),
        ["torch.ShortStorage"] = ("I16", 2),
        ["torch.CharStorage"] = ("I8", 1),
        ["torch.ByteStorage"] = ("U8", 1),
        ["torch.BoolStorage"] = ("BOOL", 1),
    };

    public static bool Recognises(ReadOnlySpan<byte> bytes) => !Safetensors.Recognises(bytes) && bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0x80, >= 2 and <= 5, ..];

    /// <param name="wanted">Chooses the tensors to read, by name.</param>
    public static Safetensors Read(string name, byte[] bytes, Func<string, bool> wanted) =>
        InputFile.Parse(name, bytes, () => bytes[0] == 'P' ? ReadZip(bytes, wanted) : ReadLegacy(bytes, wanted));

    private static Safetensors ReadZip(byte[] bytes, Func<string, bool> wanted)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        var pickle = zip.Entries.FirstOrDefault(entry => entry.Name == "data.pkl") ?? throw new UnusableInputException("it is a zip archive, but not one that torch.save wrote.");
        var unspent = MaxNumbers * sizeof(float);
        byte[]? Record(string name)
        {
            if (zip.GetEntry(pickle.FullName[..^pickle.Name.Length] + name) is not { } entry)
            {
                return null;
            }

            var content = entry.Length < 0 || (unspent -= entry.Length) < 0 ? throw new UnusableInputException("it unpacks to over the limit of 1 GB.")
                : entry.Length > Math.Min(entry.CompressedLength, bytes.Length) * InputLimits.DeflateRatio ? throw InputFile.Damaged($"it is too short for the size that {InputFile.List([name])} claims")
                : new byte[entry.Length];
            using var stream = entry.Open();
            stream.ReadExactly(content);
            return System.IO.Hashing.Crc32.HashToUInt32(content) == entry.Crc32 || entry.Crc32 == 0 ? content : throw InputFile.Damaged($"the checksum of {InputFile.List([name])} is wrong");
        }

        RequireLittleEndian(Record("byteorder") is not [(byte)'b', ..]);
        var weights = Tensors(new PickleReader(Record(pickle.Name)!).Read(), wanted, key => Record($"data/{key}") ?? throw InputFile.Damaged("a tensor's data is missing"));
        return new Safetensors(weights, Record(CardRecord) is { } card ? new Dictionary<string, string> { [Model.CardKey] = Encoding.UTF8.GetString(card) } : []);
    }

    /// <summary>Five pickles (a magic number, a version, the machine, the object, its storages' keys), and then each storage behind its length.</summary>
    private static Safetensors ReadLegacy(byte[] bytes, Func<string, bool> wanted)
    {
        var reader = new PickleReader(bytes);
        if (reader.Read() is not null || reader.Read() is not 1001L)
        {
            throw new UnusableInputException("it is a pickle, but not one that torch.save wrote.");
        }

        RequireLittleEndian(reader.Read() is Dictionary<string, object?> machine && machine.GetValueOrDefault("little_endian") is true);
        var root = reader.Read();
        var types = reader.PersistentIds.Select(Storage).DistinctBy(storage => storage.Key).ToDictionary();
        var data = ((List<object?>)reader.Read()!).Cast<string>().ToDictionary(key => key, key => reader.Take(checked(reader.Number(8) * types[key].Bytes)));
        return new Safetensors(Tensors(root, wanted, key => data[key]), new Dictionary<string, string>());
    }

    private static void RequireLittleEndian(bool little)
    {
        if (!little)
        {
            throw new UnusableInputException("it was saved on a big-endian machine; load and save it again in PyTorch on this one.");
        }
    }

    private static (string Key, (string Type, int Bytes) Element) Storage(PersistentId id) =>
        id.Value is object?[] and ["storage", PythonName type, string key, _, long, .. [] or [null]] && Storages.TryGetValue(type.Name, out var element)
            ? (key, element)
            : throw new UnusableInputException("it holds something other than plain tensors. Save the network's state_dict() from PyTorch.");

    private static Dictionary<string, Weight> Tensors(object? root, Func<string, bool> wanted, Func<string, ReadOnlyMemory<byte>> data)
    {
        var outer = root as Dictionary<string, object?> ?? [];
        var dict = Wrappers.Select(key => outer.GetValueOrDefault(key)).OfType<Dictionary<string, object?>>().FirstOrDefault() ?? outer;
        var (weights, decoded, unspent) = (new Dictionary<string, Weight>(), new Dictionary<string, float[]?>(), MaxNumbers);
        foreach (var (name, value) in dict.Where(entry => wanted(entry.Key)))
        {
            var tensor = value is PickledCall { Function: "torch._utils._rebuild_parameter", Arguments: [var inner, ..] } ? inner : value;
            if (tensor is PickledCall { Function: "torch._utils._rebuild_tensor_v2" or "torch._utils._rebuild_tensor", Arguments: [PersistentId id, long offset, object?[] sizes, object?[] strides, ..] })
            {
                var (key, element) = Storage(id);
                long[] shape = sizes.Length <= 8 ? [.. sizes.Cast<long>()] : throw InputFile.Damaged("a tensor has more than 8 dimensions");
                var count = shape.Aggregate(1L, (product, size) => checked(product * (long)(ulong)size));
                unspent -= InputLimits.Check("the count of its numbers", count, (int)unspent);
                if ((decoded.TryGetValue(key, out var known) ? known : decoded[key] = Safetensors.Decode(element.Type, data(key).Span)) is { } storage)
                {
                    weights[name] = new Weight(shape, Gather(storage, offset, shape, [.. strides.Cast<long>()], (int)count));
                }
            }
        }

        return weights.Count > 0 ? weights : throw new UnusableInputException($"it holds no tensors, at the top or under 'state_dict'; it has {InputFile.List(outer.Keys)}.");
    }

    /// <summary>A tensor is a view of its storage, and a channels-last or transposed one is not in row-major order there.</summary>
    private static float[] Gather(float[] storage, long offset, long[] shape, long[] strides, int count)
    {
        var values = count <= Math.Max(storage.Length, 1 << 20) ? new float[count] : throw InputFile.Damaged($"a tensor claims {count:N0} numbers, and its storage has {storage.Length:N0}");
        for (var index = 0; index < count; index++)
        {
            var (at, rest) = (offset, (long)index);
            for (var axis = shape.Length - 1; axis >= 0; rest /= shape[axis--])
            {
                at += rest % shape[axis] * strides[axis];
            }

            values[index] = storage[at];
        }

        return values;
    }
}
