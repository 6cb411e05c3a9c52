using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;

namespace IcePipeline.Models.PyTorch;

/// <summary>Writes a model as <c>torch.save(network.state_dict())</c> would, so that <c>torch.load(weights_only=True)</c> reads it.</summary>
internal static class StateDictWriter
{
    public static byte[] Write(Model model)
    {
        var weights = model.Card.Network?.Weights().Select(weight => (weight.Name, model.Weights[weight.Name])).ToArray()
            ?? throw new UnusableInputException("The classical ridge filter has no weights to write as a state dict.");
        using var stream = new MemoryStream();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            void Add(string name, ReadOnlySpan<byte> content)
            {
                var entry = zip.CreateEntry($"archive/{name}", CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTime(1980, 1, 1);
                using var record = entry.Open();
                record.Write(content);
            }

            Add("data.pkl", Pickle(weights));
            Add("byteorder", "little"u8);
            foreach (var (index, (_, weight)) in weights.Index())
            {
                Add($"data/{index}", MemoryMarshal.AsBytes(weight.Values.AsSpan()));
            }

            Add("version", "3\n"u8);
            Add(StateDictReader.CardRecord, Encoding.UTF8.GetBytes(model.CardText));
        }

        return stream.ToArray();
    }

    /// <summary>Protocol 2: a dict of <c>_rebuild_tensor_v2(storage, 0, shape, strides, False, OrderedDict())</c>.</summary>
    private static byte[] Pickle((string Name, Weight Weight)[] weights)
    {
        static string Int(long value) => "J" + Encoding.Latin1.GetString(BitConverter.GetBytes((int)value));
        static string Text(string ascii) => $"X{Int(ascii.Length)[1..]}{ascii}";
        static string Tuple(params IEnumerable<string> items) => $"({string.Concat(items)}t";

        var entries = weights.Select((entry, index) =>
        {
            var shape = entry.Weight.Shape;
            var storage = Tuple(Text("storage"), "ctorch\nFloatStorage\n", Text($"{index}"), Text("cpu"), Int(entry.Weight.Values.Length)) + "Q";
            var strides = shape.Select((_, axis) => shape.Skip(axis + 1).Aggregate(1L, (product, size) => product * size));
            var arguments = Tuple(storage, Int(0), Tuple(shape.Select(Int)), Tuple(strides.Select(Int)), "\u0089", "ccollections\nOrderedDict\n)R");
            return $"{Text(entry.Name)}ctorch._utils\n_rebuild_tensor_v2\n{arguments}R";
        });
        return Encoding.Latin1.GetBytes($"\u0080\u0002}}({string.Concat(entries)}u.");
    }
}
