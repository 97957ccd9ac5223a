/**
 * ODVA's test procedures in virtual time. A name such as 4.5/6.3 is a section and step of PUB00166,
 * and one such as P12.5 is in PUB00095. Where a table allows several answers, a test expects the
 * one that the adapter gives.
 */
package flnet.gateway.enip.conformance;
