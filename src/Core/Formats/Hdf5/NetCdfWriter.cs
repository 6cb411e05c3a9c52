using System.Numerics;
using System.Text;

namespace IcePipeline.Formats.Hdf5;

/// <param name="Address">Of its dimension scale.</param>
internal sealed record NetCdfDimension(int Length, long Address);

/// <summary>Writes the NetCDF-4 data model over HDF5. A value that is not known is NaN, or for whole numbers <see cref="Missing"/>.</summary>
internal sealed class NetCdfWriter(Stream stream)
{
    public const int Missing = -99;

    // An attribute must fit one header message of 64 KiB.
    private const int MaxTextBytes = 60_000;

    private readonly Hdf5Writer _writer = new(stream, []);
    private readonly List<(string Name, long Address)> _members = [];
    private readonly Dictionary<string, Hdf5Attribute> _shapes = [];

    public static Hdf5Attribute Text(string name, string text) =>
        Hdf5Attribute.Text(name, Encoding.UTF8.GetByteCount(text) <= MaxTextBytes ? text : text[..(MaxTextBytes / 3)] + " (cut short)");

    /// <summary>A dimension with its coordinate variable.</summary>
    public NetCdfDimension AddCoordinate<T>(string name, T[] values, params Hdf5Attribute[] attributes)
        where T : unmanaged => new(values.Length, Add(name, _writer.AddDataset<T>(values, [values.Length], [.. Scale(name), .. attributes])));

    /// <summary>A variable that only carries attributes, as a grid mapping does.</summary>
    public void AddScalar(string name, params Hdf5Attribute[] attributes) => Add(name, _writer.AddDataset<int>([0], [], attributes));

    /// <summary>A variable whose chunks may be added between those of others. <see cref="EndVariable"/> names it.</summary>
    public Hdf5Chunks<T> BeginVariable<T>(NetCdfDimension[] dimensions, int[] chunk)
        where T : unmanaged => new(_writer, [.. dimensions.Select(dimension => (long)dimension.Length)], chunk);

    /// <summary>Whole numbers are counts, which are never unknown. With no fill value, readers keep them whole.</summary>
    public void EndVariable<T>(string name, NetCdfDimension[] dimensions, Hdf5Chunks<T> chunks, params Hdf5Attribute[] attributes)
        where T : unmanaged, INumber<T> => Add(name, chunks.Finish(default(T) is int ? [Shape(dimensions), .. attributes] : [Shape(dimensions), Fill<T>(), .. attributes]));

    public void AddVariable<T>(string name, NetCdfDimension along, IEnumerable<T> values, params Hdf5Attribute[] attributes)
        where T : unmanaged, INumber<T> => Add(name, _writer.AddDataset<T>([.. values], [along.Length], [Shape(along), Fill<T>(), .. attributes]));

    /// <param name="fillRow">Is given each row with every value unknown.</param>
    public void AddVariable<T>(string name, NetCdfDimension down, NetCdfDimension across, Action<int, Span<T>> fillRow, params Hdf5Attribute[] attributes)
        where T : unmanaged, INumber<T>
    {
        void Row(int row, Span<T> values)
        {
            values.Fill(Unknown<T>());
            fillRow(row, values);
        }

        Add(name, _writer.AddMatrix<T>(down.Length, across.Length, Row, [Shape(down, across), Fill<T>(), .. attributes]));
    }

    public void AddTexts(string name, NetCdfDimension along, IEnumerable<string> texts, params Hdf5Attribute[] attributes)
    {
        var encoded = texts.Select(Encoding.UTF8.GetBytes).ToList();
        var width = Math.Max(1, encoded.Max(text => text.Length));

        // The library knows a dimension that has no variable by these very words.
        var letters = new NetCdfDimension(width, Add($"{name}_length", _writer.AddDataset<float>(new float[width], [width], Scale($"This is a netCDF dimension but not a netCDF variable.{width,10}"))));
        Add(name, _writer.AddDataset<byte>(
            [.. encoded.SelectMany(text => text.Concat(new byte[width - text.Length]))], [along.Length, width], [Shape(along, letters), Text("_Encoding", "utf-8"), .. attributes]));
    }

    public void Finish(IEnumerable<(string Name, string Text)> attributes) => _writer.Finish(_writer.AddGroup(_members, attributes.Select(attribute => Text(attribute.Name, attribute.Text))));

    private static Hdf5Attribute[] Scale(string name) => [Text("CLASS", "DIMENSION_SCALE"), Text("NAME", name)];

    private static T Unknown<T>()
        where T : INumber<T> => T.CreateSaturating(default(T) is float or double ? double.NaN : Missing);

    private static Hdf5Attribute Fill<T>()
        where T : unmanaged, INumber<T> => Hdf5Attribute.Number("_FillValue", Unknown<T>());

    private Hdf5Attribute Shape(params NetCdfDimension[] dimensions)
    {
        var scales = Array.ConvertAll(dimensions, dimension => dimension.Address);
        return _shapes[string.Join(' ', scales)] = _shapes.GetValueOrDefault(string.Join(' ', scales)) ?? _writer.AddDimensionList(scales);
    }

    private long Add(string name, long address)
    {
        _members.Add((name, address));
        return address;
    }
}
