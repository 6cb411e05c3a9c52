using IcePipeline.Common;
using IcePipeline.Formats.Hdf5;
using PureHDF;
using PureHDF.VOL.Native;

namespace IcePipeline.Formats.NetCdf;

/// <summary>The variables of a classic or a NetCDF-4 file. The messages of its errors leave out the file's name.</summary>
/// <param name="Attribute">Gives a global attribute's text, its first number, or null.</param>
internal sealed record NetCdfFile(IReadOnlyList<NetCdfVariable> Variables, Func<string, object?> Attribute)
{
    public static bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith("CDF"u8) || start.StartsWith(Hdf5File.Signature);

    /// <param name="stream">It must stay open while values are read.</param>
    public static NetCdfFile Open(Stream stream)
    {
        var isClassic = stream.ReadByte() == 'C';
        stream.Position = 0;
        if (isClassic)
        {
            return new ClassicNetCdf(stream).Read();
        }

        if (stream.Length > Array.MaxLength)
        {
            throw new UnusableInputException("a NetCDF-4 file may have 2 GB at most. Keep only the variables and years that you need, as `ncks -v smb` does.");
        }

        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);

        // It holds nothing but these bytes, so it needs no disposing.
        var file = new Hdf5File(bytes, 0);
        var datasets = Hdf5File.ReadStructure(() => file.Root.Children().OfType<NativeDataset>().ToList());
        return new NetCdfFile([.. datasets.Where(IsVariable).Select(dataset => Describe(file, dataset))], name => AttributeOf(file.Root, name));
    }

    /// <summary>The first of these names that the file has, in any letter case.</summary>
    public NetCdfVariable? Find(params IEnumerable<string?> names) =>
        names.SelectMany(name => Variables.Where(variable => variable.Name.Equals(name, StringComparison.OrdinalIgnoreCase))).FirstOrDefault();

    private static bool IsVariable(NativeDataset dataset) => dataset.Text("NAME")?.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal) != true;

    private static object? AttributeOf(IH5Object item, string name) => item.Text(name) ?? (object?)item.Number(name);

    private static NetCdfVariable Describe(Hdf5File file, NativeDataset dataset)
    {
        var shape = Array.ConvertAll(dataset.Space.Dimensions, int.CreateSaturating);

        // A coordinate variable is its own dimension, and has no list.
        var dimensions = dataset.Find("DIMENSION_LIST")?.Read<NativeObjectReference1[][]>().Select(scales => scales is [var scale, ..] ? file.Root.Get(scale).Name : "")
            ?? shape.Select(length => shape.Length == 1 ? dataset.Name : $"{length}");
        return new NetCdfVariable(dataset.Name, [.. dimensions], shape, name => AttributeOf(dataset, name), (start, count) =>
        {
            file.CheckStoredWithin(dataset);
            return Hdf5Numbers.Read<double>(dataset, InputLimits.VariableLength, rows: start..(start + count));
        });
    }
}
