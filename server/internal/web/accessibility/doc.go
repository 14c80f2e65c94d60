// Package accessibility has only a test, which opens every kind of page in a browser and audits it
// with axe-core, in light and dark. It fails if a template is not shown on any page that it audits.
//
// With OSLCD_SCREENSHOTS set to a folder, it also puts pictures of each page there: light, dark and on a phone.
package accessibility
