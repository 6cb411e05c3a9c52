using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using IcePipeline.Common;

namespace IcePipeline.Formats.Tables;

/// <param name="Line">Its line in the file, from 1; the last, if it spans several.</param>
internal sealed record TableRow(int Line, string[] Cells)
{
    public bool IsComment => Cells[0].StartsWith('#');

    public string Text(FoundColumn? column) => column is not null && column.Index < Cells.Length ? Cells[column.Index] : "";
}

/// <summary>A text table that can be read from its start any number of times, without being held in memory.</summary>
internal sealed record TableFile(string Name, Func<Stream> Open)
{
    /// <summary>The rows that are not empty.</summary>
    public IEnumerable<TableRow> Rows(string separator)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            MaxFieldSize = InputLimits.LineBytes,
            WhiteSpaceChars = separator == " " ? [] : [' '],
            TrimOptions = separator is " " or "\t" ? TrimOptions.None : TrimOptions.Trim,
        };
        using var parser = new CsvParser(new LineLimitedReader(this), settings);
        while (Advance(parser))
        {
            var cells = Array.ConvertAll(parser.Record!, cell => cell.Trim('\x1a', '\0').Trim());
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                yield return new TableRow(parser.RawRow, separator == " " ? Words(cells) : cells);
            }
        }
    }

    /// <summary>Between spaces, the "#" before a header and the "(m)" after a name are not cells of their own.</summary>
    private static string[] Words(string[] cells)
    {
        var words = new List<string>();
        foreach (var cell in cells.Where(cell => cell.Length > 0))
        {
            if (words is ["#"] || (words.Count > 0 && (cell[0] is '(' or '[' || IsOpenBracket(words[^1])) && words[^1][0] is not ('(' or '[')))
            {
                words[^1] += cell;
            }
            else
            {
                words.Add(cell);
            }
        }

        return [.. words];

        static bool IsOpenBracket(string word) => word.LastIndexOfAny(['(', '[']) > word.LastIndexOfAny([')', ']']);
    }

    private bool Advance(CsvParser parser)
    {
        try
        {
            return parser.Read();
        }
        catch (MaxFieldSizeException)
        {
            throw new UnusableInputException($"{Name}: a quotation mark is not closed within {InputLimits.LineBytes >> 10} KB; close or remove it.");
        }
    }

    /// <summary>The parser limits the length of a cell, but would hold a line of any length.</summary>
    private sealed class LineLimitedReader(TableFile file) : StreamReader(file.Open())
    {
        private int lineLength;

        public override int Read(char[] buffer, int index, int count)
        {
            var read = base.Read(buffer, index, count);
            var lineEnd = buffer.AsSpan(index, read).LastIndexOfAny('\n', '\r');
            lineLength = lineEnd < 0 ? lineLength + read : read - lineEnd;
            return lineLength <= InputLimits.LineBytes
                ? read
                : throw new UnusableInputException($"{file.Name}: it has a line past the limit of {InputLimits.LineBytes >> 10} KB.");
        }
    }
}
