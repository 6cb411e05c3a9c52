using IcePipeline.Formats.Hdf5;

namespace IcePipeline.Formats.Matlab;

/// <summary>Writes doubles, grids, text and structs as a version 7.3 MAT file.</summary>
internal static class Mat73Writer
{
    public static byte[] Write(MatStruct variables)
    {
        using var output = new MemoryStream();
        var writer = new Hdf5Writer(output, [.. MatFile.Header(version73: true), .. new byte[MatFile.Hdf5Offset - MatFile.HeaderLength]]);
        writer.Finish(writer.AddGroup(AddFields(writer, variables), []));
        return output.ToArray();
    }

    private static (string, long)[] AddFields(Hdf5Writer writer, MatStruct value) => [.. value.Fields.Select(field => (field.Key, Add(writer, field.Value)))];

    private static long Add(Hdf5Writer writer, MatValue value) => value switch
    {
        MatNumbers { Class: MatClass.Double, Values.Length: > 0 } numbers => writer.AddDataset<double>(numbers.Values, [numbers.Columns, numbers.Rows], [Class("double")]),
        MatGrid { ByColumn: var grid } => writer.AddDataset<float>(grid.Values, [grid.Rows, grid.Columns], [Class("single")]),
        MatText { Text: { Length: > 0 } text } => writer.AddDataset(text.AsSpan(), [text.Length, 1], [Class("char"), Hdf5Attribute.Number("MATLAB_int_decode", 2)]),
        MatStruct fields => writer.AddGroup(AddFields(writer, fields), [Class("struct")]),
        _ => throw new ArgumentException($"{value} cannot be written as version 7.3.", nameof(value)),
    };

    private static Hdf5Attribute Class(string name) => Hdf5Attribute.Text("MATLAB_class", name, terminated: false);
}
