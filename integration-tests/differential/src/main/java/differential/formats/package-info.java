/** File formats as programs use them: the real libraries, through both of Hadoop's APIs. */
package differential.formats;
